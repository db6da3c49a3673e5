"""Prepare a checkout to be built for PyPI: python .ci/release.py ADDRESS REF COMMIT

ADDRESS is the repository's web page, and REF is such as refs/tags/v1.2.3 or refs/heads/main.
PyPI cannot follow the README's relative links, so this writes PYPI.md with whole ones, and points
pyproject.toml to that page and to the repository. A tag must match the version.
"""

import re
import runpy
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]


def replace_once(pattern: str, new: str, text: str) -> str:
    """Replace the one match of a pattern, so that rewording its line cannot go unnoticed."""
    text, count = re.subn(pattern, new, text, flags=re.MULTILINE)
    if count != 1:
        sys.exit(f"{pattern!r} matches {count} times, not once; update .ci/release.py")
    return text


def revision_of(ref: str, commit: str) -> str:
    """Return what the links should name: the tag, or else the commit."""
    if not ref.startswith("refs/tags/"):
        return commit
    tag = ref.removeprefix("refs/tags/")
    version = runpy.run_path(str(ROOT / "src/mnds/_version.py"))["__version__"]
    if tag != f"v{version}":
        sys.exit(f"the tag is {tag}, but src/mnds/_version.py has {version}; make them agree")
    return tag


def page_for_pypi(readme: str, address: str, revision: str) -> str:
    """Return the README for a reader who has no clone."""
    page = re.sub(r"(!\[[^]]*\]\()(?!https?:)", rf"\1{address}/raw/{revision}/", readme)
    page = re.sub(r"\]\((?!https?:|#)", f"]({address}/blob/{revision}/", page)
    page = replace_once(r"^pip install \. .*", "pip install mnds", page)
    page = replace_once(r'"\.\[bench\]" && (.*?) +#', r'"mnds[bench]" && \1   #', page)
    clone = f"git clone {address} mnds && cd mnds"
    return replace_once(r'^(pip install "\.\[dev\]" .*?) +#', rf"{clone} && \1   #", page)


def project_for_pypi(project: str, address: str, revision: str) -> str:
    """Return the text of pyproject.toml with the page and the addresses in it."""
    urls = {
        "Source": address,
        "Documentation": f"{address}/blob/{revision}/docs/guide.md",
        "Issues": f"{address}/issues",
    }
    table = ", ".join(f'{name} = "{url}"' for name, url in urls.items())
    project = replace_once(r"^urls = .*", f"urls = {{ {table} }}", project)
    return replace_once(r"^readme = .*", 'readme = "PYPI.md"', project)


def main(address: str, ref: str, commit: str) -> None:
    revision = revision_of(ref, commit)
    page = page_for_pypi((ROOT / "README.md").read_text("utf-8"), address, revision)
    project = project_for_pypi((ROOT / "pyproject.toml").read_text("utf-8"), address, revision)
    (ROOT / "PYPI.md").write_text(page, "utf-8")
    (ROOT / "pyproject.toml").write_text(project, "utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
