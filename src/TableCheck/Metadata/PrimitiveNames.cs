using System.Reflection.Metadata;

namespace TableCheck.Metadata;

/// <summary>The names and sizes of the built-in types.</summary>
internal static class PrimitiveNames
{
    // Empty where a code is no built-in type.
    [TableFor(typeof(PrimitiveTypeCode), Placeholder = "")]
    private static readonly string[] Names =
    [
        "",
        "System.Void",
        "System.Boolean",
        "System.Char",
        "System.SByte",
        "System.Byte",
        "System.Int16",
        "System.UInt16",
        "System.Int32",
        "System.UInt32",
        "System.Int64",
        "System.UInt64",
        "System.Single",
        "System.Double",
        "System.String",
        "",
        "",
        "",
        "",
        "",
        "",
        "",
        "System.TypedReference",
        "",
        "System.IntPtr",
        "System.UIntPtr",
        "",
        "",
        "System.Object",
    ];

    [TableFor(typeof(PrimitiveTypeCode), Placeholder = "")]
    private static readonly string[] Keywords =
    [
        "",
        "void",
        "bool",
        "char",
        "sbyte",
        "byte",
        "short",
        "ushort",
        "int",
        "uint",
        "long",
        "ulong",
        "float",
        "double",
        "string",
        "",
        "",
        "",
        "",
        "",
        "",
        "",
        "TypedReference",
        "",
        "nint",
        "nuint",
        "",
        "",
        "object",
    ];

    public static bool IsDefined(int code) => code < Names.Length && Names[code].Length > 0;

    public static string Name(PrimitiveTypeCode code) => Names[(int)code];

    public static string Keyword(PrimitiveTypeCode code) => Keywords[(int)code];

    public static PrimitiveTypeCode Code(string name) =>
        name.HasPrefix("System.") ? (PrimitiveTypeCode)Math.Max(0, Array.IndexOf(Names, name)) : 0;

    /// <summary>Bytes; zero if that depends on the machine or the type is no number.</summary>
    public static int Size(this PrimitiveTypeCode code) =>
        code switch
        {
            PrimitiveTypeCode.Boolean or PrimitiveTypeCode.SByte or PrimitiveTypeCode.Byte => 1,
            PrimitiveTypeCode.Char or PrimitiveTypeCode.Int16 or PrimitiveTypeCode.UInt16 => 2,
            PrimitiveTypeCode.Int32 or PrimitiveTypeCode.UInt32 or PrimitiveTypeCode.Single => 4,
            PrimitiveTypeCode.Int64 or PrimitiveTypeCode.UInt64 or PrimitiveTypeCode.Double => 8,
            _ => 0,
        };

    /// <summary>
    /// Reads a number: an integer of any width as a <see cref="decimal"/>, which holds them all, else a <see cref="double"/>.
    /// </summary>
    public static object ReadNumber(this ref BlobReader blob, PrimitiveTypeCode code) =>
        code switch
        {
            PrimitiveTypeCode.Boolean or PrimitiveTypeCode.Byte => (decimal)blob.ReadByte(),
            PrimitiveTypeCode.SByte => (decimal)blob.ReadSByte(),
            PrimitiveTypeCode.Char or PrimitiveTypeCode.UInt16 => (decimal)blob.ReadUInt16(),
            PrimitiveTypeCode.Int16 => (decimal)blob.ReadInt16(),
            PrimitiveTypeCode.Int32 => (decimal)blob.ReadInt32(),
            PrimitiveTypeCode.UInt32 => (decimal)blob.ReadUInt32(),
            PrimitiveTypeCode.Int64 => (decimal)blob.ReadInt64(),
            PrimitiveTypeCode.UInt64 => (decimal)blob.ReadUInt64(),
            PrimitiveTypeCode.Single => (double)blob.ReadSingle(),
            PrimitiveTypeCode.Double => (object)blob.ReadDouble(),
            _ => throw new BadImageFormatException("A constant has a type that is not a number."),
        };
}
