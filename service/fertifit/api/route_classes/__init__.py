"""How each kind of route takes its body, has the work done and answers."""
