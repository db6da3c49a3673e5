"""Each step that an adapter takes over, with the functions that it passes over or relies on.

A method is named by the class that it is called on, and a helper by the module that calls it, so
that a patch or an override is seen wherever it is made.
"""

from mnds.integrations._guard.judging import Step


def _in(owner: str, names: str) -> list[str]:
    """Return the full names of a module's functions, or of a class's if the owner has a colon."""
    separator = "." if ":" in owner else ":"
    return [owner + separator + name for name in names.split()]


# pymoo

_INDIVIDUAL = "pymoo.core.individual:Individual"
_POPULATION = "pymoo.core.population:Population"
_NSGA2 = "pymoo.algorithms.moo.nsga2"
_NSGA3 = "pymoo.algorithms.moo.nsga3"
_SPEA2 = "pymoo.algorithms.moo.spea2"
_CROWDING = "pymoo.operators.survival.rank_and_crowding"
_SORTING = "pymoo.util.nds.non_dominated_sorting"
_GETTING = [
    *_in(_POPULATION, "get"),
    *_in(_INDIVIDUAL, "get X F G H CV FEAS default_config"),
    *_in("pymoo.core.individual", "calc_cv constr_to_cv default_config"),
]
_SETTING = [*_in(_POPULATION, "set"), *_in(_INDIVIDUAL, "set")]
_SETTING += _in("pymoo.core.population", "interleaving_args")
_SORT = _in(_SORTING, "NonDominatedSorting.do rank_from_fronts")

SORTING = Step("the sorting", *_SORT)
FEASIBILITY = Step(
    "the handling of infeasible individuals",
    *_in("pymoo.core.survival", "Survival.do split_by_feasibility"),
    *_in(_CROWDING, "RankAndCrowding.do"),
    *_in(_NSGA3, "ReferenceDirectionSurvival.do"),
    *_in(_SPEA2, "SPEA2Survival.do"),
    *_GETTING,
)
CROWDING = Step(
    "the survival by RankAndCrowding",
    *_in(_CROWDING, "RankAndCrowding._do"),
    *_in(f"{_CROWDING}.metrics", "FunctionalDiversity.do FunctionalDiversity._do"),
    *_in(f"{_CROWDING}.metrics", "calc_crowding_distance get_crowding_function find_duplicates"),
    *_in(f"{_CROWDING}.classes", "randomized_argsort"),
    *_SORT,
    *_GETTING,
    *_SETTING,
)
NICHING = Step(
    "the survival of NSGA3",
    *_in(_NSGA3, "ReferenceDirectionSurvival._do associate_to_niches calc_niche_count"),
    *_in(_NSGA3, "niching intersect HyperplaneNormalization.update"),
    *_in(_NSGA3, "load_function NonDominatedSorting.__init__"),
    *_in("pymoo.functions", "FunctionLoader.get_instance FunctionLoader.load get_functions"),
    *_SORT,
    *_GETTING,
    *_SETTING,
)
STRENGTH = Step(
    "the survival of SPEA2",
    *_in(_SPEA2, "SPEA2Survival._do Dominator.calc_domination_matrix vectorized_cdist"),
    *_in(_SPEA2, "HyperplaneNormalization.update _truncation_candidate"),
    *_in("pymoo.util.misc", "func_euclidean_distance at_least_2d_array"),
    *_GETTING,
    *_SETTING,
)
NSGA2_TOURNAMENT = Step(
    "the tournament of NSGA2",
    *_in(_NSGA2, "binary_tournament compare Dominator.get_relation"),
    *_GETTING,
)
NSGA3_TOURNAMENT = Step(
    "the tournament of NSGA3", *_in(_NSGA3, "comp_by_cv_then_random compare"), *_GETTING
)
SPEA2_TOURNAMENT = Step(
    "the tournament of SPEA2", *_in(_SPEA2, "spea_binary_tournament compare"), *_GETTING
)
NSGA2_OPTIMUM = Step(
    "the optimum of NSGA2", *_in(_NSGA2, "NSGA2._set_optimum has_feasible"), *_GETTING
)
NSGA3_OPTIMUM = Step(
    "the optimum of NSGA3", *_in(_NSGA3, "NSGA3._set_optimum has_feasible"), *_GETTING
)
DUPLICATES = Step(
    "the elimination of duplicates",
    *_in("pymoo.core.duplicate:DefaultDuplicateElimination", "do _do calc_dist"),
    *_in("pymoo.core.duplicate", "default_attr cdist"),
    *_GETTING,
)
MIXED_DUPLICATES = Step(
    "the elimination of duplicates among mixed variables",
    *_in("pymoo.core.mixed:MixedVariableDuplicateElimination", "_do is_equal"),
    *_in("pymoo.core.duplicate", "to_float"),
    *_GETTING,
)
EVALUATION = Step(
    "the evaluator",
    *_in("pymoo.core.evaluator:Evaluator", "eval _eval"),
    *_in(_POPULATION, "apply collect"),
    *_GETTING,
    *_SETTING,
)
TERMINATION = Step(
    "the default termination",
    *_in("pymoo.termination.xtol", "DesignSpaceTermination._data normalize"),
    *_in("pymoo.termination.ftol", "MultiObjectiveSpaceTermination._data"),
    *_in(_INDIVIDUAL, "feas"),
    *_GETTING,
)
MATING = Step(
    "the mating",
    *_in("pymoo.core.mating:Mating", "do _do"),
    *_in("pymoo.core.selection:Selection", "do __call__"),
    *_in("pymoo.operators.selection.tournament:TournamentSelection", "_do"),
    *_in("pymoo.operators.selection.rnd:RandomSelection", "_do"),
    *_in("pymoo.core.crossover:Crossover", "do __call__"),
    *_in("pymoo.core.mutation:Mutation", "do __call__"),
    *_in("pymoo.core.repair:Repair", "do __call__"),
    *_in("pymoo.core.duplicate:NoDuplicateElimination", "do"),
    *_in(_INDIVIDUAL, "__init__ reset"),
    *_in(_POPULATION, "__new__ new empty create merge"),
    *_in("pymoo.core.population", "merge pop_from_array_or_individual"),
    *_GETTING,
    *_SETTING,
)

# Platypus

_ALGORITHMS = "platypus.algorithms"
_PARETO = _in("platypus.core", "ParetoDominance.compare")
_FRONTS = [
    *_in(_ALGORITHMS, "nondominated_sort"),
    *_in("platypus.core:Archive", "__init__ add __iadd__ __iter__"),
    *_in("platypus.core", "crowding_distance unique objective_value_at_index"),
    *_in("platypus.filters", "_unique objectives_key"),
    *_PARETO,
]

PLATYPUS_NSGAII = Step(
    "the survival of NSGAII",
    *_in(_ALGORITHMS, "NSGAII.iterate EpsNSGAII.iterate nondominated_truncate"),
    *_in("platypus.core", "nondominated_sort_cmp truncate"),
    *_FRONTS,
)
PLATYPUS_NSGAIII = Step("the sorting of NSGAIII", *_in(_ALGORITHMS, "NSGAIII.iterate"), *_FRONTS)
PLATYPUS_ASSOCIATION = Step(
    "the association of NSGAIII",
    *_in(_ALGORITHMS, "NSGAIII._associate_to_reference_point point_line_dist"),
    *_in("platypus._math", "dot magnitude multiply subtract"),
)
_DISTANCES = [
    *_in("platypus.distance:DistanceMatrix", "__init__"),
    *_in("platypus.distance", "euclidean_dist"),
]
PLATYPUS_FITNESS = Step(
    "the fitness of SPEA2",
    *_in(_ALGORITHMS, "SPEA2._assign_fitness DistanceMatrix.kth_distance"),
    *_DISTANCES,
    *_PARETO,
)
PLATYPUS_TRUNCATION = Step(
    "the truncation of SPEA2",
    *_in(_ALGORITHMS, "SPEA2._truncate"),
    *_in(f"{_ALGORITHMS}:DistanceMatrix", "find_most_crowded remove_point"),
    *_DISTANCES,
)
PLATYPUS_REPLACEMENT = Step(
    "the replacement of EpsMOEA", *_in(_ALGORITHMS, "EpsMOEA._add_to_population"), *_PARETO
)
PLATYPUS_ARCHIVE = Step(
    "the EpsilonBoxArchive",
    *_in("platypus.core:EpsilonBoxArchive", "__init__ add append extend __iadd__"),
    *_in("platypus.core:EpsilonDominance", "compare same_box"),
)

# The others

DEAP_FRONT = Step(
    "the ParetoFront",
    *_in("deap.tools:ParetoFront", "update insert remove"),
    *_in("deap.base:Fitness", "dominates __eq__ __lt__"),
)
_JMETAL_RANKING = [
    *_in("jmetal.util.ranking:FastNonDominatedRanking", "compute_ranking"),
    *_in("jmetal.util.comparator:DominanceComparator", "compare dominance_test"),
]
JMETAL_RANKING = Step("the ranking", *_JMETAL_RANKING)
JMETAL_REPLACEMENT = Step(
    "the replacement of NSGAII", "jmetal.algorithm.multiobjective.nsgaii:NSGAII.replacement"
)
PYGAD_SORTING = Step("the sorting", *_in("pygad:GA", "non_dominated_sorting get_non_dominated_set"))

STEPS = [step for step in list(globals().values()) if isinstance(step, Step)]
