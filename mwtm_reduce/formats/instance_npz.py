"""Instances as NumPy archives, for large ones. Nothing is ever unpickled."""

from __future__ import annotations

import math
import tokenize
import zipfile
import zlib
from typing import IO, Any

import numpy as np

from mwtm_reduce import limits
from mwtm_reduce.errors import InputError, quoted
from mwtm_reduce.formats.json_text import VERSION
from mwtm_reduce.model.instance import Instance
from mwtm_reduce.model.names import Numbered
from mwtm_reduce.model.scaling import with_default
from mwtm_reduce.model.tree import Tree
from mwtm_reduce.model.units import FORBIDDEN
from mwtm_reduce.model.weights import SparseWeights

_SPARSE_VERSION = 2
_SIZE_LIMITS = {
    "parent": limits.NODES,
    **dict.fromkeys(("weights", "pair_nodes", "pair_tasks", "pair_weights"), limits.DENSE_WEIGHTS),
    **dict.fromkeys(("task_count", "default_weight", "version"), 1),
}
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, RuntimeError, OverflowError)
_BAD_HEADER = (SyntaxError, tokenize.TokenError, TypeError)


def parse_instance(file: IO[bytes]) -> Instance:
    try:
        with zipfile.ZipFile(file) as archive:
            names = archive.namelist()
            arrays = {key: _array(archive, key) for key in _SIZE_LIMITS if f"{key}.npy" in names}
    except InputError:
        raise
    except (*_DAMAGE, *_BAD_HEADER) as error:
        raise InputError(f"the NPZ archive is damaged or cut off: {error}") from None
    if (version := arrays.get("version", np.array(VERSION)).sum()) not in (
        VERSION,
        _SPARSE_VERSION,
    ):
        raise InputError(
            f"this release reads up to version {_SPARSE_VERSION}, not {version}; upgrade it"
        )
    if arrays.keys() >= {"parent", "pair_nodes", "pair_tasks", "pair_weights"}:
        return _sparse(arrays)
    if "parent" not in arrays or "weights" not in arrays:
        found = ", ".join(quoted(name.removesuffix(".npy")) for name in names[:6]) or "nothing"
        raise InputError(
            "an NPZ instance holds the arrays parent and weights, or parent, pair_nodes, "
            f"pair_tasks and pair_weights; found {found}"
        )
    limits.require_within(math.prod(arrays["weights"].shape[1:]), limits.TASKS, "tasks")
    return Instance.from_table(arrays["parent"], arrays["weights"])


def _sparse(arrays: dict[str, Any]) -> Instance:
    tree, values = Tree(arrays["parent"]), arrays["pair_weights"]
    nodes, tasks = arrays["pair_nodes"], arrays["pair_tasks"]
    if "weights" in arrays or values.ndim != 1 or not nodes.shape == tasks.shape == values.shape:
        raise InputError("the three pair_ arrays must be lists of one length, in place of weights")
    count = arrays.get("task_count", tasks.max(initial=0) + (len(tasks) > 0)).sum()
    for key, size in (("pair_nodes", len(tree)), ("pair_tasks", count)):
        positions = np.append(arrays[key], size).astype(np.float64)
        if (
            (np.rint(positions) != positions).any()
            or positions.min() < 0
            or (arrays[key] >= size).any()
        ):
            raise InputError(f"{key} must hold whole numbers from 0 to below {size}")
    limits.require_within(count, limits.TASKS, "tasks")
    default = arrays.get("default_weight", np.array(np.nan)).sum()
    values = with_default(values, default.item())
    names = Numbered("t", int(count))
    return Instance.from_pairs(tree, names, nodes.astype(np.int64), tasks.astype(np.int64), values)


def _array(archive: zipfile.ZipFile, key: str) -> Any:
    """Read an array, once its header shows that it is of a sane kind and size."""
    npy = np.lib.format
    with archive.open(f"{key}.npy") as member:
        first_version = npy.read_magic(member) == (1, 0)
        if not first_version and int.from_bytes(member.read(4), "little") > 1 << 16:
            raise InputError(f"the header of the array {key} is too long")
        member.seek(npy.MAGIC_LEN)
        read_header = npy.read_array_header_1_0 if first_version else npy.read_array_header_2_0
        shape, _, dtype = read_header(member)
        if dtype.kind not in "iufb" or dtype.itemsize > 8:
            raise InputError(f"the array {key} must hold plain numbers, not {dtype}")
        limits.require_within(math.prod(shape), _SIZE_LIMITS[key], f"values in the array {key}")
        member.seek(0)
        return npy.read_array(member, allow_pickle=False)


def loses_names(instance: Instance) -> bool:
    kept = Numbered("n", len(instance.nodes)), Numbered("t", len(instance.tasks))
    return (instance.nodes, instance.tasks) != kept


def keeps_all(instance: Instance) -> bool:
    return not (loses_names(instance) or (instance.doubles and instance.doubles.written))


def write_instance(instance: Instance, file: IO[bytes], origin: str | None) -> None:
    if instance.doubles and instance.doubles.written:
        long = next(iter(instance.doubles.written.values()))
        raise InputError(f"NPZ cannot keep every digit of the weight {quoted(long)}; use JSON")

    def numbers(stored: Any) -> Any:
        is_forbidden = stored == FORBIDDEN
        if instance.doubles or instance.decimals or is_forbidden.any():
            divisor = np.float64(1 if instance.doubles else 10**instance.decimals)
            return np.where(is_forbidden, np.nan, stored / divisor)
        return stored.astype(np.int32 if stored.dtype == np.float32 else np.int64)

    weights = instance.weights
    arrays: dict[str, Any] = {"weights": numbers(weights.units), "version": VERSION}
    if isinstance(weights, SparseWeights):
        arrays = {
            "pair_nodes": weights.nodes,
            "pair_tasks": weights.tasks,
            "pair_weights": arrays["weights"],
            "task_count": weights.shape[1],
            "default_weight": numbers(np.array(weights.default)),
            "version": _SPARSE_VERSION,
        }
    if origin:
        arrays["origin"] = origin
    np.savez(file, parent=instance.tree.parent, **arrays)
