"""Passing the search state between compiled functions as one pointer.

Numba passes a tuple by value, seven words for each array in it. With some eighty arrays, every call
would copy kilobytes, and inlining all the calls instead would take many minutes to compile.

A kernel calls `by_reference` once. What it gets has the tuple's fields, and its arrays have one or
two indices and a length. A table's rows are pointers too. Whole numbers are read as int64, and
a negative index is an error.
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
    lower_setattr_generic,
    models,
    register_model,
    type_callable,
)

from islands.solvers.general.kernels.native import interpreted
from islands.solvers.general.kernels.native.interpreted import BLOCK_WORDS
from islands.solvers.jit.compiling import IS_INTERPRETED


def _native(definition: Any) -> Any:
    """An intrinsic; or, for a debugger, the plain function of the same name."""
    return getattr(interpreted, definition.__name__) if IS_INTERPRETED else intrinsic(definition)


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


class _Row(types.Type):
    """The address of a row of a table."""

    def __init__(self, record: Any) -> None:
        self.record = record
        super().__init__(f"&({', '.join(record.fields)})")

    @property
    def key(self) -> Any:
        return self.record


register_model(_Row)(models.OpaqueModel)


@_native
def by_reference(_: Any, state: Any) -> Any:
    """Valid until the calling function returns."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return cgutils.alloca_once_value(builder, values[0])

    return _Reference(state)(state), generate


def tag(builder: Any, access: Any, kind: str) -> Any:
    """Tell LLVM that accesses of unlike kinds never overlap, so that it can reuse what it read."""
    module, zero = builder.module, ir.Constant(ir.IntType(64), 0)
    node = module.add_metadata([kind, module.add_metadata(["islands"]), zero])
    access.set_metadata("tbaa", module.add_metadata([node, node, zero]))
    return access


def _field_type(reference: _Reference, name: str) -> Any:
    field = reference.target[reference.target.fields.index(name)]
    if isinstance(field, types.Array | types.BaseNamedTuple):
        return _Reference(field)
    return _widened(field)


def _widened(stored: Any) -> Any:
    """The type that a kernel reads."""
    if isinstance(stored, types.Record):
        return _Row(stored)
    return types.int64 if isinstance(stored, types.Integer) else stored


@infer_getattr
class _Fields(AttributeTemplate):
    key = _Reference

    def generic_resolve(self, reference: _Reference, name: str) -> Any:
        known = name in getattr(reference.target, "fields", ())
        return _field_type(reference, name) if known else None


@lower_getattr_generic(_Reference)
def _get_field(context: Any, builder: Any, reference: _Reference, value: Any, name: str) -> Any:
    pointer = cgutils.gep_inbounds(builder, value, 0, reference.target.fields.index(name))
    kind = _field_type(reference, name)
    if isinstance(kind, _Reference):
        return pointer
    loaded = tag(builder, builder.load(pointer), "field")
    return builder.bitcast(loaded, cgutils.voidptr_t) if isinstance(kind, _Row) else loaded


@infer_getattr
class _Columns(AttributeTemplate):
    key = _Row

    def generic_resolve(self, row: _Row, name: str) -> Any:
        return _widened(row.record.typeof(name)) if name in row.record.fields else None


def _column(context: Any, builder: Any, row: _Row, value: Any, name: str) -> Any:
    pointer = builder.gep(value, [ir.IntType(64)(row.record.offset(name))], inbounds=True)
    return builder.bitcast(pointer, context.get_data_type(row.record.typeof(name)).as_pointer())


@lower_getattr_generic(_Row)
def _get_column(context: Any, builder: Any, row: _Row, value: Any, name: str) -> Any:
    loaded = builder.load(_column(context, builder, row, value, name))
    stored = row.record.typeof(name)
    return context.cast(builder, tag(builder, loaded, f"{row}.{name}"), stored, _widened(stored))


@lower_setattr_generic(_Row)
def _set_column(context: Any, builder: Any, signature: Any, values: Any, name: str) -> None:
    row, given = signature.args
    value = context.cast(builder, values[1], given, row.record.typeof(name))
    stored = builder.store(value, _column(context, builder, row, values[0], name))
    tag(builder, stored, f"{row}.{name}")


def _header(context: Any, builder: Any, array: Any, value: Any, name: str, *axis: int) -> Any:
    position = context.data_model_manager.lookup(array.target).get_field_position(name)
    pointer = cgutils.gep_inbounds(builder, value, 0, position, *axis)
    return tag(builder, builder.load(pointer), "field")


def element(context: Any, builder: Any, kinds: Any, values: Any) -> Any:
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
    return _widened(array.target.dtype)


type_callable(operator.getitem)(lambda _: _read_as)
type_callable(operator.setitem)(
    lambda _: lambda array, index, value: _read_as(array, index) and types.none
)
type_callable(len)(lambda _: lambda array: types.int64 if isinstance(array, _Reference) else None)


@lower_builtin(operator.getitem, _Reference, types.Any)
def _get_item(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    dtype = signature.args[0].target.dtype
    pointer = element(context, builder, signature.args, values)
    if isinstance(dtype, types.Record):
        return builder.bitcast(pointer, cgutils.voidptr_t)
    loaded = builder.load(pointer)
    return context.cast(builder, tag(builder, loaded, str(dtype)), dtype, signature.return_type)


@lower_builtin(operator.setitem, _Reference, types.Any, types.Any)
def _set_item(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    dtype = signature.args[0].target.dtype
    value = context.cast(builder, values[2], signature.args[2], dtype)
    stored = builder.store(value, element(context, builder, signature.args, values))
    tag(builder, stored, str(dtype))
    return context.get_dummy_value()


@lower_builtin(len, _Reference)
def _length(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return _header(context, builder, signature.args[0], values[0], "shape", 0)


@_native
def address_of(_: Any, array: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.ptrtoint(element(context, builder, signature.args, values), ir.IntType(64))

    fits = array.target.dtype == types.int64
    return (types.int64(array, types.int64), generate) if fits else None


@_native
def write_at(_: Any, address: Any, value: Any) -> Any:
    """Write to an int64 whose address came from `address_of`."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        pointer = builder.inttoptr(values[0], ir.IntType(64).as_pointer())
        tag(builder, builder.store(values[1], pointer), "int64")

    return types.void(types.int64, types.int64), generate


@_native
def common_words(_: Any, one: Any, i: Any, other: Any, j: Any, mask: Any, k: Any) -> Any:
    """A bit for each n below `BLOCK_WORDS` where `(one[i + n] | other[j + n]) & mask[k + n]`."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector, blocks = ir.VectorType(ir.IntType(64), BLOCK_WORDS), []
        for at in 0, 2, 4:
            first = element(context, builder, signature.args[at:], values[at:])
            blocks.append(builder.load(builder.bitcast(first, vector.as_pointer()), align=8))
        common = builder.and_(builder.or_(blocks[0], blocks[1]), blocks[2])
        flags = builder.icmp_signed("!=", common, vector(None))
        return builder.zext(builder.bitcast(flags, ir.IntType(BLOCK_WORDS)), ir.IntType(64))

    return types.int64(one, types.int64, other, types.int64, mask, types.int64), generate
