import fuzz


def test_seeded_cases_agree_with_the_oracle():
    fuzz.run(0, 3000)
