"""The flags that describe a data file and a model of it, for every command that takes one.

Their parameters are named as `optlab.data.model.load_model` takes them, but for `no_intercept`.
"""

from typing import Annotated

import typer


def _option(flag: str, metavar: str, text: str) -> typer.models.OptionInfo:
    return typer.Option(flag, metavar=metavar, help=text, show_default=False)


Loss = Annotated[
    str | None, _option("--loss", "logistic|squares", "By default, logistic if the target takes two values.")
]
Target = Annotated[
    str | None, _option("--target", "COL", "The column to predict, by name or number. By default the last.")
]
Ignore = Annotated[list[str] | None, _option("--ignore", "COL", "A column to leave out. May be repeated.")]
L2 = Annotated[float, _option("--l2", "V", "Add (V/2)‖w‖² to the mean loss.")]
L1 = Annotated[float, _option("--l1", "V", "Add V‖w‖₁ to the mean loss.")]
NoIntercept = Annotated[bool, typer.Option("--no-intercept", help="Fit no intercept.")]
Encoding = Annotated[str | None, _option("--encoding", "NAME", "The file's encoding, such as cp1251.")]
Delimiter = Annotated[str | None, _option("--delimiter", "CHAR", "What separates cells: , ; | tab or space.")]
Decimal = Annotated[str | None, _option("--decimal", "CHAR", "The decimal mark, a point or a comma.")]
HeaderRow = Annotated[
    int | None, _option("--header-row", "N", "The line that names the columns, or 0 for none.")
]
