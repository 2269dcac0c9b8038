# SPDX-License-Identifier: GPL-2.0-only
"""Fits the panel that some device tree source names or describes."""

import tempfile
from dataclasses import replace
from pathlib import Path

from checkers.board import panel
from checkers.board.tree import Tree
from checkers.datasheet import Model
from checkers.signals import CannotJudge

from ..host import RigError
from ..kernels.trees import compile_dts
from .board import Board


def tree_of(board: Board, includes: Path) -> Tree:
    with tempfile.NamedTemporaryFile() as dtb:
        try:
            compile_dts(board.source(), includes, Path(dtb.name))
        except RigError as error:
            raise RigError("it does not compile:\n" + str(error).partition("\n")[2]) from None
        return Tree.load(Path(dtb.name))


def model_in(board: Board, dts: str, includes: Path) -> Model | None:
    """The one that the panel's node has, with that source laid over the board; if it has one."""
    tree = tree_of(replace(board, dts=board.dts + dts), includes)
    try:
        found = panel.find(tree)[0]
    except CannotJudge:
        return None
    if found.mistakes:
        raise RigError("the driver would refuse it:\n" + "\n".join(
            f"  {each.what}: {each.rule}" for each in found.mistakes))
    return found.named


def fit(board: Board, dts: str, includes: Path) -> Board:
    """The light and the links then suit that model, unless the board has chosen them."""
    model = model_in(board, dts, includes) or board.model
    return replace(board, dts=board.dts + dts, panel=model.name,
                   described=model if model.is_described else None)
