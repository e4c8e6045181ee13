"""Vector values for functions that Numba compiles.

LLVM's vector types compile to whatever the processor has (AVX-512, AVX2, NEON), so the functions
state their parallelism once instead of hoping that a loop gets vectorised. Vectors support
`+ - * / & | ^ ~ << >>`, with another vector of the same type or with a number on the right. A mask
is a uint64 that holds one bit for each of 64 lanes.

Each `@intrinsic` below takes Numba types and returns a signature with a code generator. Compiled
functions call it with values, and without the first argument.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

Vector = Any  # in annotations: a value that exists only inside compiled code
LANES = 64
_INDEX = ir.IntType(32)


class VectorType(types.Type):
    def __init__(self, dtype: Any, count: int) -> None:
        self.dtype, self.count = dtype, count
        super().__init__(f"Vector({dtype} x {count})")


@register_model(VectorType)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: VectorType) -> None:
        element = manager.lookup(vector.dtype).get_value_type()
        super().__init__(manager, vector, ir.VectorType(element, vector.count))


def _as_vector(context: Any, builder: Any, value: Any, given: Any, vector: VectorType) -> Any:
    """A vector as it is, or a number copied into every lane."""
    if isinstance(given, VectorType):
        return value
    blank = context.get_value_type(vector)(ir.Undefined)
    scalar = context.cast(builder, value, given, vector.dtype)
    first = builder.insert_element(blank, scalar, _INDEX(0))
    return builder.shuffle_vector(first, blank, ir.VectorType(_INDEX, vector.count)(None))


def _operands(context: Any, builder: Any, signature: Any, values: Any) -> list[Any]:
    pairs = zip(values, signature.args, strict=True)
    return [_as_vector(context, builder, *pair, signature.args[0]) for pair in pairs]


def _is_float(vector: VectorType) -> bool:
    return isinstance(vector.dtype, types.Float)


def _define_operator(symbol: Callable, on_integers: str, on_floats: str = "") -> None:
    @type_callable(symbol)
    def result_type(context: Any) -> Callable:
        def infer(left: Any, right: Any) -> Any:
            matches = left == right or isinstance(right, types.Number)
            return left if isinstance(left, VectorType) and matches else None

        return infer

    @lower_builtin(symbol, VectorType, VectorType)
    @lower_builtin(symbol, VectorType, types.Number)
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        instruction = on_floats if _is_float(signature.args[0]) else on_integers
        return getattr(builder, instruction)(*_operands(context, builder, signature, values))


for _name, *_instructions in [
    ("add", "add", "fadd"),
    ("sub", "sub", "fsub"),
    ("mul", "mul", "fmul"),
    ("truediv", "sdiv", "fdiv"),
    ("and", "and_"),
    ("or", "or_"),
    ("xor", "xor"),
    ("lshift", "shl"),
    ("rshift", "lshr"),
]:
    _define_operator(getattr(operator, f"__{_name}__"), *_instructions)
    _define_operator(getattr(operator, f"__i{_name}__"), *_instructions)


@type_callable(operator.invert)
def _inverted_type(context: Any) -> Callable:
    return lambda value: value if isinstance(value, VectorType) else None


@lower_builtin(operator.invert, VectorType)
def _invert(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.not_(values[0])


def _address(context: Any, builder: Any, signature: Any, values: Any, vector: VectorType) -> Any:
    data = context.make_array(signature.args[0])(context, builder, values[0]).data
    index = context.cast(builder, values[1], signature.args[1], types.intp)
    first = builder.gep(data, [builder.mul(index, index.type(vector.count))])
    return builder.bitcast(first, context.get_value_type(vector).as_pointer())


@intrinsic(prefer_literal=True)
def load(_: Any, array: Any, index: Any, count: Any) -> Any:
    """Group number `index` of `count` elements of a contiguous array; `count` is a constant."""
    if not isinstance(count, types.IntegerLiteral):
        return None
    vector = VectorType(array.dtype, count.literal_value)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values, vector), align=1)

    return vector(array, index, count), generate


@intrinsic
def load_like(_: Any, array: Any, index: Any, like: Any) -> Any:
    """The same, for groups with as many elements as the vector `like`."""
    vector = VectorType(array.dtype, like.count)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values, vector), align=1)

    return vector(array, index, like), generate


@intrinsic
def store(_: Any, array: Any, index: Any, vector: Any) -> Any:
    """The inverse of `load`."""
    if vector.dtype != array.dtype:
        return None

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[2], _address(context, builder, signature, values, vector), align=1)

    return types.void(array, index, vector), generate


@intrinsic(prefer_literal=True)
def spread(_: Any, number: Any, count: Any) -> Any:
    """A vector of `count` copies of a number; `count` is a constant."""
    if not isinstance(count, types.IntegerLiteral):
        return None
    vector = VectorType(types.unliteral(number), count.literal_value)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _as_vector(context, builder, values[0], number, vector)

    return vector(number, count), generate


@intrinsic
def spread_like(_: Any, number: Any, like: Any) -> Any:
    """Copies of a number, as a vector of the type of `like`."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _as_vector(context, builder, values[0], number, like)

    return like(number, like), generate


@intrinsic
def length(_: Any, vector: Any) -> Any:
    return types.intp(vector), lambda context, *_: context.get_constant(types.intp, vector.count)


@intrinsic(prefer_literal=True)
def part(_: Any, vector: Any, number: Any, like: Any) -> Any:
    """Cut a vector into parts as long as `like`, and take one. The constant `number` wraps."""
    if not isinstance(number, types.IntegerLiteral):
        return None
    first = number.literal_value * like.count % vector.count

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        order = ir.VectorType(_INDEX, like.count)(list(range(first, first + like.count)))
        return builder.shuffle_vector(values[0], values[0], order)

    return VectorType(vector.dtype, like.count)(vector, number, like), generate


@intrinsic
def lane(_: Any, vector: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.extract_element(*values)

    return vector.dtype(vector, index), generate


@intrinsic
def join(_: Any, low: Any, high: Any) -> Any:
    """Two vectors, end to end."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        order = ir.VectorType(_INDEX, 2 * low.count)(list(range(2 * low.count)))
        return builder.shuffle_vector(*values, order)

    return VectorType(low.dtype, 2 * low.count)(low, low), generate


@intrinsic
def reinterpret(_: Any, vector: Any, dtype: Any) -> Any:
    """The same bits, read as another type."""
    target = dtype.instance_type
    result = VectorType(target, vector.count * vector.dtype.bitwidth // target.bitwidth)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.bitcast(values[0], context.get_value_type(result))

    return result(vector, dtype), generate


@intrinsic
def to_float(_: Any, vector: Any, dtype: Any) -> Any:
    """Signed integers or floats, converted to the float type `dtype`."""
    result = VectorType(dtype.instance_type, vector.count)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        resize = builder.fptrunc if result.dtype == types.float32 else builder.fpext
        convert = resize if _is_float(vector) else builder.sitofp
        return convert(values[0], context.get_value_type(result))

    return result(vector, dtype), generate


@intrinsic
def truncate(_: Any, vector: Any) -> Any:
    """Floats, rounded towards zero to signed integers of the same size, which must hold them."""
    result = VectorType(types.Integer.from_bitwidth(vector.dtype.bitwidth), vector.count)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.fptosi(values[0], context.get_value_type(result))

    return result(vector), generate


@intrinsic
def to_unsigned(_: Any, vector: Any, dtype: Any) -> Any:
    """Unsigned integers, widened or cut to another size."""
    result = VectorType(dtype.instance_type, vector.count)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        resize = builder.zext if result.dtype.bitwidth > vector.dtype.bitwidth else builder.trunc
        return resize(values[0], context.get_value_type(result))

    return result(vector, dtype), generate


@intrinsic
def gather(_: Any, array: Any, indices: Any) -> Any:
    """The elements of a contiguous array at a vector of 64-bit indices."""
    result = VectorType(array.dtype, indices.count)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        data = context.make_array(array)(context, builder, values[0]).data
        gathered = context.get_value_type(result)(ir.Undefined)
        for place in map(_INDEX, range(indices.count)):
            element = builder.load(builder.gep(data, [builder.extract_element(values[1], place)]))
            gathered = builder.insert_element(gathered, element, place)
        return gathered

    return result(array, indices), generate


@intrinsic
def any_set(_: Any, vector: Any) -> Any:
    """Whether any bit of an integer vector is 1."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        nonzero = builder.icmp_unsigned("!=", values[0], values[0].type(None))
        mask = builder.bitcast(nonzero, ir.IntType(vector.count))
        return builder.icmp_unsigned("!=", mask, mask.type(0))

    return types.boolean(vector), generate


@intrinsic
def less(_: Any, left: Any, right: Any) -> Any:
    """The mask of the lanes where left < right."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        compare = builder.fcmp_ordered if _is_float(left) else builder.icmp_signed
        flags = compare("<", *_operands(context, builder, signature, values))
        return builder.bitcast(flags, ir.IntType(LANES))

    return types.uint64(left, right), generate


def _lanewise(relation: str) -> Any:
    """Signed integers with all bits set in the lanes where the relation holds, and else none."""

    @intrinsic
    def compared(_: Any, left: Any, right: Any) -> Any:
        result = VectorType(types.Integer.from_bitwidth(left.dtype.bitwidth), left.count)

        def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            compare = builder.fcmp_ordered if _is_float(left) else builder.icmp_signed
            flags = compare(relation, *_operands(context, builder, signature, values))
            return builder.sext(flags, context.get_value_type(result))

        return result(left, right), generate

    return compared


ones_where_less, ones_where_equal = _lanewise("<"), _lanewise("==")


@intrinsic
def add_where(_: Any, vector: Any, amount: Any, mask: Any) -> Any:
    """Add `amount` in the lanes of `mask`."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        add = builder.fadd if _is_float(vector) else builder.add
        sums = add(values[0], _as_vector(context, builder, values[1], amount, vector))
        flags = builder.bitcast(values[2], ir.VectorType(ir.IntType(1), LANES))
        return builder.select(flags, sums, values[0])

    return vector(vector, amount, types.uint64), generate


@intrinsic
def clip(_: Any, vector: Any, low: Any, high: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        value, floor, ceiling = _operands(context, builder, signature, values)
        value = builder.select(builder.fcmp_ordered(">", value, floor), value, floor)
        return builder.select(builder.fcmp_ordered("<", value, ceiling), value, ceiling)

    return vector(vector, low, high), generate


@intrinsic
def multiply_wide(_: Any, left: Any, right: Any) -> Any:
    """The high and the low half of the product of two uint64."""
    halves = types.UniTuple(types.uint64, 2)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        wide, narrow = ir.IntType(128), ir.IntType(64)
        product = builder.mul(*(builder.zext(value, wide) for value in values))
        parts = builder.lshr(product, wide(64)), product
        return context.make_tuple(builder, halves, [builder.trunc(part, narrow) for part in parts])

    return halves(types.uint64, types.uint64), generate


@intrinsic
def prefetch(_: Any, array: Any, index: Any) -> Any:
    """Start fetching the element at a flat index of a contiguous array. Any index is harmless."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        address = _address(context, builder, signature, values, VectorType(array.dtype, 1))
        prototype = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, _INDEX, _INDEX, _INDEX])
        function = cgutils.get_or_insert_function(builder.module, prototype, "llvm.prefetch.p0")
        read, keep_close, data = _INDEX(0), _INDEX(3), _INDEX(1)
        builder.call(
            function, [builder.bitcast(address, cgutils.voidptr_t), read, keep_close, data]
        )

    return types.void(array, index), generate
