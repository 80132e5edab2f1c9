"""What shows how a result came about: explanations, iterations, laws and other libraries' ways."""
