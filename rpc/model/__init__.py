"""What a spec means, and what can be proved of it for every n."""
