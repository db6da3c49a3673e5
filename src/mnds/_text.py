"""Text as messages and pictures can show it."""


def one_line(text: str) -> str:
    """Return the text with single spaces in place of its line breaks and control characters."""
    if not text.isprintable():
        text = "".join(sign if sign.isprintable() else " " for sign in text)
    return " ".join(text.split())
