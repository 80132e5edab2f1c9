"""Features that show how a result was computed: explanations, iterations, laws and exercises."""
