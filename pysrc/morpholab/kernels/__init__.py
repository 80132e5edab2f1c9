"""The fast primitives under the operations. They trust their arguments."""
