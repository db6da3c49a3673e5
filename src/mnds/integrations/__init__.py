"""Drop-in sorters for pymoo, DEAP, Optuna and jMetalPy. Import the one you need."""
