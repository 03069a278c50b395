"""`Block`: a record of numbers, arrays and other blocks that Python and compiled code share.

    class Spring(Block):
        stiffness: float
        x: Vec

A kernel receives a block as one pointer, reads its fields by name, and may assign to its numbers. Unlike a
jitclass it can be cached, and passing one costs nothing per array. A subclass appends fields, so a function
that is given a base block by address may declare the subclass it really is.
"""

import ctypes
import inspect
import zlib
from typing import TYPE_CHECKING, Annotated, Any, ClassVar

import numpy as np
from llvmlite import ir
from numba import mviewbuf
from numba.core import cgutils, types
from numba.core.typeconv import Conversion
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_cast,
    lower_getattr_generic,
    lower_setattr_generic,
    models,
    register_model,
    typeof_impl,
    unbox,
)

Vec = Annotated[np.ndarray, "float64", 1]
Mat = Annotated[np.ndarray, "float64", 2]
Ints = Annotated[np.ndarray, "int64", 1]
Indices = Annotated[np.ndarray, "int32", 1]

_WORD = ir.IntType(64)
_SCALARS = {int: types.int64, float: types.float64, bool: types.boolean, type(None): types.none}
_C_SCALARS = {int: ctypes.c_int64, float: ctypes.c_double, bool: ctypes.c_bool}


def numba_type(annotation: Any) -> Any:
    """The Numba type that an annotation stands for."""
    if annotation in _SCALARS:
        return _SCALARS[annotation]
    if isinstance(annotation, _BlockMeta):
        return annotation._numba_type_
    dtype, ndim = annotation.__metadata__
    return types.Array(getattr(types, dtype), ndim, "C")


class _BlockType(types.Type):
    """The Numba type of a block: each field's byte offset and type."""

    def __init__(self, name: str, fields: dict[str, tuple[int, Any]]) -> None:
        self.fields = fields
        super().__init__(f"{name}_{zlib.crc32(repr(fields).encode()):x}")  # the cache goes by this name

    def can_convert_to(self, typing_context: Any, other: Any) -> Any:
        extends = isinstance(other, _BlockType) and other.fields.items() <= self.fields.items()
        return Conversion.safe if extends else None


def _reference(name: str, annotation: Any) -> property:
    """A field that stores the address (and shape) of an array or block, and keeps it alive."""
    raw, kept = f"_{name}", f"_kept_{name}"

    def set_block(self: Any, block: Any) -> None:
        if not isinstance(block, annotation):
            raise TypeError(f"{name} must be a {annotation.__name__}")
        setattr(self, kept, block)
        setattr(self, raw, ctypes.addressof(block))

    def set_array(self: Any, array: np.ndarray) -> None:
        if array.dtype != dtype or array.ndim != ndim or not array.flags.c_contiguous:
            raise TypeError(f"{name} must be a C-contiguous {dtype} array with {ndim} dimensions")
        setattr(self, kept, array)
        setattr(self, raw, (mviewbuf.memoryview_get_buffer(array, True), *array.shape))

    if isinstance(annotation, _BlockMeta):
        return property(lambda self: getattr(self, kept), set_block)
    dtype, ndim = np.dtype(annotation.__metadata__[0]), annotation.__metadata__[1]
    return property(lambda self: getattr(self, kept), set_array)


class _BlockMeta(type(ctypes.Structure)):  # type: ignore[misc]
    def __init__(cls, name: str, bases: tuple[type, ...], namespace: dict[str, Any]) -> None:
        super().__init__(name, bases, namespace)
        annotations = inspect.get_annotations(cls, eval_str=True)
        annotations = {field: kind for field, kind in annotations.items() if not field.startswith("_")}
        layout: list[tuple[str, Any]] = []
        for field, kind in annotations.items():
            if kind in _C_SCALARS:
                layout.append((field, _C_SCALARS[kind]))
                continue
            word = ctypes.c_int64
            layout.append(
                (f"_{field}", word if isinstance(kind, _BlockMeta) else word * (1 + kind.__metadata__[1]))
            )
            setattr(cls, field, _reference(field, kind))
        cls._fields_ = layout
        fields = dict(cls._numba_type_.fields) if hasattr(cls, "_numba_type_") else {}
        for (field, kind), (raw, _) in zip(annotations.items(), layout, strict=True):
            fields[field] = (getattr(cls, raw).offset, numba_type(kind))
        cls._numba_type_: Any = _BlockType(f"{cls.__module__}.{name}", fields)


if TYPE_CHECKING:  # mypy cannot follow a metaclass that extends ctypes's own
    _Base = ctypes.Structure
else:
    _Base = _BlockMeta("_Base", (ctypes.Structure,), {})


class Block(_Base):
    """Fields are given by keyword or assigned later. Until then numbers are 0 and arrays are empty,
    and a block within a block must not be read.
    """

    _numba_type_: ClassVar[Any]


register_model(_BlockType)(models.OpaqueModel)
lower_cast(_BlockType, _BlockType)(lambda context, builder, source, target, block: block)
typeof_impl.register(Block)(lambda block, context: block._numba_type_)


@unbox(_BlockType)
def _unbox(kind: Any, obj: Any, c: Any) -> Any:
    buffer = c.pyapi.alloca_buffer()
    failed = cgutils.is_not_null(c.builder, c.pyapi.get_buffer(obj, buffer))
    pointer = c.builder.load(c.builder.bitcast(buffer, cgutils.voidptr_t.as_pointer()))
    c.pyapi.release_buffer(buffer)
    return NativeValue(pointer, is_error=failed)


@infer_getattr
class _Fields(AttributeTemplate):
    key = _BlockType

    def generic_resolve(self, kind: _BlockType, name: str) -> Any:
        return kind.fields[name][1] if name in kind.fields else None


def _slot(builder: Any, block: Any, offset: int, llvm_type: Any) -> Any:
    return builder.bitcast(builder.gep(block, [_WORD(offset)]), llvm_type.as_pointer())


@lower_getattr_generic(_BlockType)
def _get(context: Any, builder: Any, kind: _BlockType, block: Any, name: str) -> Any:
    offset, field = kind.fields[name]
    if not isinstance(field, types.Array):
        return context.unpack_value(
            builder, field, _slot(builder, block, offset, context.get_data_type(field))
        )
    array = context.make_array(field)(context, builder)
    shape = [
        builder.load(_slot(builder, block, offset + 8 * (1 + axis), _WORD)) for axis in range(field.ndim)
    ]
    size = _WORD(field.dtype.bitwidth // 8)
    strides = [size] if field.ndim == 1 else [builder.mul(shape[1], size), size]
    data = builder.load(_slot(builder, block, offset, array.data.type))
    context.populate_array(array, data=data, shape=shape, strides=strides, itemsize=size, meminfo=None)
    return array._getvalue()


@lower_setattr_generic(_BlockType)
def _set(context: Any, builder: Any, signature: Any, args: Any, name: str) -> None:
    offset, field = signature.args[0].fields[name]
    if field not in _SCALARS.values():
        raise TypeError(f"compiled code can change the entries of {name}, but not replace it")
    value = context.cast(builder, args[1], signature.args[1], field)
    context.pack_value(builder, field, value, _slot(builder, args[0], offset, context.get_data_type(field)))
