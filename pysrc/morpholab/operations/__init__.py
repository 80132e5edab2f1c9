"""The operations, a module to a family. Importing a module registers its operations."""
