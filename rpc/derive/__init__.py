"""From a Spec to a finite system of substituted recurrences."""
