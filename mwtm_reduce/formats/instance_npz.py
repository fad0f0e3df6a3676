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
from mwtm_reduce.problem.instance import Instance
from mwtm_reduce.problem.names import Numbered
from mwtm_reduce.problem.units import FORBIDDEN

_SIZE_LIMITS = {"parent": limits.NODES, "weights": limits.DENSE_WEIGHTS, "version": 1}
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
    if "parent" not in arrays or "weights" not in arrays:
        found = ", ".join(quoted(name.removesuffix(".npy")) for name in names[:6]) or "nothing"
        raise InputError(f"an NPZ instance holds the arrays parent and weights; found {found}")
    if (version := arrays.get("version", np.array(VERSION)).sum()) != VERSION:
        raise InputError(f"this release reads version {VERSION}, not {version}; upgrade it")
    limits.require_within(math.prod(arrays["weights"].shape[1:]), limits.TASKS, "tasks")
    return Instance.from_table(arrays["parent"], arrays["weights"])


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


def write_instance(instance: Instance, file: IO[bytes], origin: str | None) -> None:
    weights: Any = instance.weights.matrix()
    if instance.decimals or instance.weights.forbidden_count():
        weights = np.where(
            weights == FORBIDDEN, np.nan, weights / np.float64(10**instance.decimals)
        )
    else:
        weights = weights.astype(np.int32 if weights.dtype == np.float32 else np.int64)
    extra: dict[str, Any] = {"origin": origin} if origin else {}
    np.savez(file, parent=instance.tree.parent, weights=weights, version=VERSION, **extra)
