"""The public calls. They check their arguments and join the stages; the command line sits on them."""
