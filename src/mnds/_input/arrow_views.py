"""Arrow's views of text, which polars writes, and of which Arrow can neither take nor drop rows."""

import sys
from typing import Any


def without_views(kind: Any) -> Any:
    """Return an Arrow type with plain text and bytes in place of any views, however deep."""
    pa = sys.modules["pyarrow"]

    def plain(field: Any) -> Any:
        return field.with_type(without_views(field.type))

    if str(kind) == "string_view":
        return pa.large_string()
    if str(kind) == "binary_view":
        return pa.large_binary()
    if "_view" not in str(kind):
        return kind
    if pa.types.is_dictionary(kind):
        return pa.dictionary(kind.index_type, without_views(kind.value_type), kind.ordered)
    if pa.types.is_struct(kind):
        return pa.struct(map(plain, kind))
    if pa.types.is_fixed_size_list(kind):
        return pa.list_(plain(kind.value_field), kind.list_size)
    if pa.types.is_list(kind) or pa.types.is_large_list(kind):
        return pa.large_list(plain(kind.value_field))
    return kind
