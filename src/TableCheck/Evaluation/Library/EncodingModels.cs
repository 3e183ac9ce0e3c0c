using System.Text;
using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>Bytes that are written as text, and the conversions of <see cref="Convert"/> between whole numbers.</summary>
internal static class EncodingModels
{
    public static Model? Find(MethodRef method) =>
        method.Overload switch
        {
            ("get_UTF8" or "get_ASCII", "") => _ => new Token(nameof(Encoding)),
            ("GetBytes", "string") => call =>
                call[0] is Token && call.Text(1) is { } ascii && ascii.All(c => c < 0x80)
                    ? Bytes(call, Encoding.ASCII.GetBytes(ascii))
                    : null,
            ("FromBase64String", "string") => call => Decoded(call, Convert.FromBase64String),
            ("FromHexString", "string") => call => Decoded(call, FromHex),
            (
                "ToByte"
                    or "ToInt16"
                    or "ToInt32"
                    or "ToInt64"
                    or "ToUInt16"
                    or "ToUInt32"
                    or "ToUInt64",
                "object"
                    or "bool"
                    or "char"
                    or "sbyte"
                    or "byte"
                    or "short"
                    or "ushort"
                    or "int"
                    or "uint"
                    or "long"
                    or "ulong"
            ) => ToInteger,
            _ => null,
        };

    private static Value? ToInteger(Call call) =>
        Box.Open(call[0]) is Number number
            ? Conversions.Checked(number.As((call[0] as Box)?.Type.Storage ?? call.Declared(0).Primitive), call.Result.Primitive)
            : null;

    private static Value? Decoded(Call call, Func<string, byte[]> decode)
    {
        try
        {
            return call.Text(0) is { } text ? Bytes(call, decode(text)) : null;
        }
        catch (FormatException)
        {
            return call.Throws("its text is not well formed");
        }
    }

    // .NET Framework has no Convert.FromHexString.
    private static byte[] FromHex(string text) =>
        text.Length % 2 == 0 && text.All(Uri.IsHexDigit)
            ?
            [
                .. Enumerable
                    .Range(0, text.Length / 2)
                    .Select(at => (byte)((Uri.FromHex(text[2 * at]) << 4) | Uri.FromHex(text[(2 * at) + 1]))),
            ]
            : throw new FormatException();

    private static Sequence Bytes(Call call, byte[] bytes) =>
        bytes.Length <= Limits.Rows
            ? call.Sequences.New(Mutability.FixedSize, call.Result.Element, bytes.Select(value => Number.Of(value)))
            : call.Sequences.Unreadable(Mutability.FixedSize, call.Result.Element, bytes.Length, Budget.TooManyRows);
}
