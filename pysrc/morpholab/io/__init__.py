"""Pictures to and from files, and onto the screen."""
