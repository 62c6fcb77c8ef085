"""From the bytes of a .pos file to a Spec."""
