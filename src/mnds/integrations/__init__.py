"""Drop-in selection steps for pymoo, DEAP, Optuna and jMetalPy. Import the one you need."""
