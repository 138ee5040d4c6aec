"""Parse what a user's function returned, or what a user's program printed, into an `Answer`."""
