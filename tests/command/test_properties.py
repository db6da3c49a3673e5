"""What must hold of every table: order does not matter, and advice works."""

import random
import re
import shlex

import pytest
from trials import FORMATS, as_csv, has_failed, trials

DECISIONS = ["--pick", "--front", "--keep 3"]


def decide(run, content, rows, decision):
    """The names of the rows that are written, for a user who follows each piece of advice."""
    _, time, accuracy, *_ = rows[0]
    options = [f"--minimize={time}", f"--maximize={accuracy}", *decision.split()]
    options += ["--violation", "constraint_violation"] * ("constraint_violation" in rows[0])
    for _ in range(8):
        status, out, error = run(content, *options)
        assert error.replace("\n", "").isprintable()
        if not status:
            return sorted(re.findall(r"run_\w", out)), "a tie" in error
        options += shlex.split(re.search(r"pass (--require.*), or any other", error)[1])
    pytest.fail(f"the advice never settles it: {error}")


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.slow
def test_neither_the_order_nor_the_format_matters(run, form, seed):
    rows, decision = trials(seed), DECISIONS[seed % 3]
    expected, is_tie = decide(run, as_csv(rows), rows, decision)
    for _ in range(3):
        random.Random(seed).shuffle(rows)
        chosen, _ = decide(run, FORMATS[form](rows), rows, decision)
        assert len(chosen) == len(expected)
        assert is_tie or chosen == expected


@pytest.mark.parametrize("seed", range(30))
def test_following_the_advice_leaves_no_failed_row(run, seed):
    rows = trials(seed)
    content = list(FORMATS.values())[seed % 3](rows)
    chosen, _ = decide(run, content, rows, "--front")
    assert chosen
    assert not {row["name"] for row in rows if has_failed(row)}.intersection(chosen)


@pytest.mark.parametrize("name", ["a\x07b", "a\x1b[0m", "a\x9bb", "a\u202eb"])
def test_no_message_holds_a_control_character(run, name):
    table = f"{name},x,y,{name} acc\n{name},1,2,3\nb,2,1,3\n"
    for options in ([], ["--maximize", name + "?"], ["--require", f"1!={name}!"], ["--pick"]):
        assert run(table, *options)[2].replace("\n", "").isprintable()
