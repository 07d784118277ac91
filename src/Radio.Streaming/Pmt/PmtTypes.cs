namespace Radio.Streaming;

// GNU Radio's polymorphic types (PMTs) map to .NET values: nil is null, a symbol a string, a vector an object array, and
// booleans and numbers are bool, long, ulong, double and Complex. Uniform vectors of u8, f32 and c32 are arrays of byte,
// float and Iq. The types below cover the rest.

internal sealed record PmtPair(object? First, object? Second);

internal sealed record PmtTuple(IReadOnlyList<object?> Items);

/// <summary>Key and value pairs in wire order, which is newest first.</summary>
internal sealed record PmtDictionary(IReadOnlyList<PmtPair> Entries);

/// <summary>A uniform vector of a type that nothing here reads, kept as its big-endian bytes.</summary>
internal sealed record PmtRawVector(PmtElement Element, int Count, byte[] Bytes);

/// <summary>The byte that starts each serialised value.</summary>
internal enum PmtCode : byte
{
    True,
    False,
    Symbol,
    Int32,
    Double,
    Complex,
    Nil,
    Pair,
    Vector,
    DictionaryLink,
    UniformVector,
    UInt64,
    Tuple,
    Int64,
}

internal enum PmtElement : byte
{
    U8,
    S8,
    U16,
    S16,
    U32,
    S32,
    U64,
    S64,
    F32,
    F64,
    C32,
    C64,
}
