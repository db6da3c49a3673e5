"""What must hold of every table: order does not matter, and advice works."""

import random
import re
import shlex

import pytest
from trials import FORMATS, as_csv, has_failed, trials

DECISIONS = ["--pick", "--front", "--keep 3"]
TAKE_A_VALUE = ("--require", "--maximize", "--minimize", "--weights", "--epsilon")
#: An option, and a value of quoted and unquoted parts.
ADVICE = re.compile(rf"""(?:{"|".join(TAKE_A_VALUE)})[ =](?:'[^']*'|"[^"]*"|[^\s'"])+""")


def decide(run, content, *options):
    """The names of the rows that are written, and the warnings."""
    status, out, error = run(content, *options)
    assert status == 0, error
    assert all(line.isprintable() for line in error.split("\n"))
    warnings = [line for line in error.splitlines() if line.startswith("mnds: warning: ")]
    return sorted(re.findall(r"run_\w", out)), warnings


def advice_in(warning):
    return [shlex.split(option) for option in ADVICE.findall(warning)]


def tied_rows(run, rows, options):
    """The names of the rows between which only their order may decide."""
    _, written, notes = run(as_csv(rows), *options)
    ranks = run(as_csv(rows), "--ranks-only")[1].split()
    rank_of = {row["name"]: int(rank) for row, rank in zip(rows, ranks, strict=True)}
    chosen = [rank_of[name] for name in re.findall(r"run_\w", written)]
    # The ends of a front are equally far from the rest, so they tie for a single place.
    has_one_place = "--keep" in options and chosen.count(max(chosen)) == 1
    if has_one_place or "a tie" in notes:
        return {name for name, rank in rank_of.items() if rank == max(chosen)}
    return set()


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.slow
def test_neither_the_order_nor_the_format_matters(run, form, seed):
    def outcome(content):
        chosen, warnings = decide(run, content, *options)
        doubts = [str(advice_in(warning)).lower() for warning in warnings]
        return len(chosen), set(chosen) - tied, doubts

    options = DECISIONS[seed % 3].split()
    rows = trials(seed)
    tied = tied_rows(run, rows, options)
    expected = outcome(as_csv(rows))
    for _ in range(3):
        random.Random(seed).shuffle(rows)
        assert outcome(FORMATS[form](rows)) == expected


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.slow
def test_following_the_advice_leaves_no_failed_row_and_no_doubt(run, seed):
    rows = trials(seed)
    random.Random(seed).shuffle(rows)
    content = list(FORMATS.values())[seed % 3](rows)
    failed = {row["name"] for row in rows if has_failed(row)}
    options = DECISIONS[seed // 3 % 3].split()
    for _ in range(4):
        chosen, warnings = decide(run, content, *options)
        assert warnings or not failed.intersection(chosen)
        for warning in warnings:
            advice = advice_in(warning)
            assert advice, warning
            for option in advice[:1] if "higher is better" in warning else advice:
                options += option
    assert not warnings
    assert "maximised: none" not in run(content, *options)[2]


@pytest.mark.parametrize("seed", range(8))
def test_confirming_a_direction_changes_no_rank(run, seed):
    content = as_csv(trials(seed))
    (warning,) = [each for each in decide(run, content)[1] if "higher is better" in each]
    confirmation = advice_in(warning)[1]
    assert run(content, *confirmation)[1] == run(content)[1]
    assert "higher is better" not in run(content, *confirmation)[2]


@pytest.mark.parametrize("name", ["a\x07b", "a\x1b[0m", "a\x9bb", "a\u202eb"])
def test_no_message_holds_a_control_character(run, name):
    table = f"{name},x,y,{name} acc\n{name},1,2,3\nb,2,1,3\n"
    for options in ([], ["--maximize", name + "?"], ["--require", f"1!={name}!"], ["--pick"]):
        assert run(table, *options)[2].replace("\n", "").isprintable()
