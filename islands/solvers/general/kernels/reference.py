"""Passing the search state between compiled functions as one pointer.

Numba passes a tuple by value, seven words for each array in it. With some eighty arrays, every call
would copy kilobytes, and inlining all the calls instead would take many minutes to compile.

A kernel calls `by_reference` once. What it gets has the tuple's fields, and its arrays have one or
two indices and a length. Whole numbers are read as int64, and a negative index is an error.
"""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import (
    intrinsic,
    lower_builtin,
    lower_getattr_generic,
    models,
    register_model,
    type_callable,
)

BLOCK_WORDS = 8  # that `common_words` tests at once


class _Reference(types.Type):
    def __init__(self, target: Any) -> None:
        self.target = target
        is_array = isinstance(target, types.Array)
        super().__init__(f"&{target if is_array else target.instance_class.__name__}")

    @property
    def key(self) -> Any:
        return self.target


@register_model(_Reference)
class _ReferenceModel(models.PrimitiveModel):
    def __init__(self, manager: Any, reference: _Reference) -> None:
        pointer = manager.lookup(reference.target).get_value_type().as_pointer()
        super().__init__(manager, reference, pointer)


@intrinsic
def by_reference(_: Any, state: Any) -> Any:
    """Valid until the calling function returns."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return cgutils.alloca_once_value(builder, values[0])

    return _Reference(state)(state), generate


def _tag(builder: Any, access: Any, kind: str) -> Any:
    """Tell LLVM that accesses of unlike kinds never overlap, so that it can reuse what it read."""
    module, zero = builder.module, ir.Constant(ir.IntType(64), 0)
    node = module.add_metadata([kind, module.add_metadata(["islands"]), zero])
    access.set_metadata("tbaa", module.add_metadata([node, node, zero]))
    return access


def _field_type(reference: _Reference, name: str) -> Any:
    field = reference.target[reference.target.fields.index(name)]
    return _Reference(field) if isinstance(field, types.Array | types.BaseNamedTuple) else field


@infer_getattr
class _Fields(AttributeTemplate):
    key = _Reference

    def generic_resolve(self, reference: _Reference, name: str) -> Any:
        known = name in getattr(reference.target, "fields", ())
        return _field_type(reference, name) if known else None


@lower_getattr_generic(_Reference)
def _get_field(context: Any, builder: Any, reference: _Reference, value: Any, name: str) -> Any:
    pointer = cgutils.gep_inbounds(builder, value, 0, reference.target.fields.index(name))
    if isinstance(_field_type(reference, name), _Reference):
        return pointer
    return _tag(builder, builder.load(pointer), "field")


def _header(context: Any, builder: Any, array: Any, value: Any, name: str, *axis: int) -> Any:
    position = context.data_model_manager.lookup(array.target).get_field_position(name)
    pointer = cgutils.gep_inbounds(builder, value, 0, position, *axis)
    return _tag(builder, builder.load(pointer), "field")


def _element(context: Any, builder: Any, kinds: Any, values: Any) -> Any:
    """The address of `array[index]`, for a C-ordered array."""
    array, index_type = kinds[:2]
    is_pair = isinstance(index_type, types.BaseTuple)
    indices = cgutils.unpack_tuple(builder, values[1]) if is_pair else [values[1]]
    offset = None
    for axis, (index, kind) in enumerate(
        zip(indices, index_type if is_pair else [index_type], strict=True)
    ):
        index = context.cast(builder, index, kind, types.int64)
        length = _header(context, builder, array, values[0], "shape", axis)
        if context.enable_boundscheck:
            cgutils.do_boundscheck(context, builder, index, length)
        offset = index if offset is None else builder.add(builder.mul(offset, length), index)
    return builder.gep(_header(context, builder, array, values[0], "data"), [offset])


def _read_as(array: Any, index: Any) -> Any:
    if not isinstance(array, _Reference) or not isinstance(array.target, types.Array):
        return None
    axes = len(index) if isinstance(index, types.BaseTuple) else 1
    if array.target.layout != "C" or array.target.ndim != axes:
        return None
    return types.int64 if isinstance(array.target.dtype, types.Integer) else array.target.dtype


type_callable(operator.getitem)(lambda _: _read_as)
type_callable(operator.setitem)(
    lambda _: lambda array, index, value: _read_as(array, index) and types.none
)
type_callable(len)(lambda _: lambda array: types.int64 if isinstance(array, _Reference) else None)


@lower_builtin(operator.getitem, _Reference, types.Any)
def _get_item(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    dtype = signature.args[0].target.dtype
    loaded = builder.load(_element(context, builder, signature.args, values))
    return context.cast(builder, _tag(builder, loaded, str(dtype)), dtype, signature.return_type)


@lower_builtin(operator.setitem, _Reference, types.Any, types.Any)
def _set_item(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    dtype = signature.args[0].target.dtype
    value = context.cast(builder, values[2], signature.args[2], dtype)
    stored = builder.store(value, _element(context, builder, signature.args, values))
    _tag(builder, stored, str(dtype))
    return context.get_dummy_value()


@lower_builtin(len, _Reference)
def _length(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return _header(context, builder, signature.args[0], values[0], "shape", 0)


@intrinsic
def address_of(_: Any, array: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.ptrtoint(_element(context, builder, signature.args, values), ir.IntType(64))

    fits = array.target.dtype == types.int64
    return (types.int64(array, types.int64), generate) if fits else None


@intrinsic
def write_at(_: Any, address: Any, value: Any) -> Any:
    """Write to an int64 whose address came from `address_of`."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        pointer = builder.inttoptr(values[0], ir.IntType(64).as_pointer())
        _tag(builder, builder.store(values[1], pointer), "int64")

    return types.void(types.int64, types.int64), generate


@intrinsic
def common_words(_: Any, one: Any, i: Any, other: Any, j: Any, mask: Any, k: Any) -> Any:
    """A bit for each n below `BLOCK_WORDS` where `(one[i + n] | other[j + n]) & mask[k + n]`."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector, blocks = ir.VectorType(ir.IntType(64), BLOCK_WORDS), []
        for at in 0, 2, 4:
            first = _element(context, builder, signature.args[at:], values[at:])
            blocks.append(builder.load(builder.bitcast(first, vector.as_pointer()), align=8))
        common = builder.and_(builder.or_(blocks[0], blocks[1]), blocks[2])
        flags = builder.icmp_signed("!=", common, vector(None))
        return builder.zext(builder.bitcast(flags, ir.IntType(BLOCK_WORDS)), ir.IntType(64))

    return types.int64(one, types.int64, other, types.int64, mask, types.int64), generate
