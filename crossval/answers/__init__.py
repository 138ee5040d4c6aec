"""What a function returned or a program printed, as an answer."""
