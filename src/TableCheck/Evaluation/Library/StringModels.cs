using System.Reflection.Metadata;
using System.Text;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>The methods of strings that give the same answer in every culture.</summary>
internal static class StringModels
{
    private const int CharactersPerCell = 16;

    public static Value? Call(Call call) => (call.Name, call.Count) switch
    {
        ("get_UTF8" or "get_ASCII", 0) => new Token(nameof(Encoding)),
        ("GetBytes", 2) when call[0] is Token && call.Text(1) is { } ascii && ascii.All(c => c < 0x80) => Characters(call, ascii),
        (".ctor", 2) when call.Declared(0).IsInteger && call.Int(0) is { } c && call.Int(1) is >= 0 and <= Limits.Rows and { } count =>
            Make(call, new((char)c, count)),
        (".ctor", 1) when call.Sequences.View(call[0]) is { } rows && call.Sequences.CanVisit(rows)
            && call.Sequences.ContentsOf(rows).OfType<Number>().ToList() is var known =>
            known.Count == rows.Length ? Make(call, new([.. known.Select(c => (char)c.Bits)])) : null,
        ("op_Equality" or "op_Inequality" or "Equals", 2) => Equality(call),
        ("IsNullOrEmpty" or "IsNullOrWhiteSpace", 1) when call[0] is Null => Number.True,
        ("Concat", _) => Concat(call, call.Arguments),
        ("op_Implicit", 1) => SpanModels.View(call),
        _ => call.Text(0) is { } text ? OnText(call, text) : null,
    };

    private static Value? OnText(Call call, string text) => (call.Name, call.Count) switch
    {
        ("get_Length", 1) => Number.Of(text.Length),
        ("get_Chars", 2) when call.Int(1) is >= 0 and { } at && at < text.Length => Number.Of(text[at]),
        ("IsNullOrEmpty", 1) => Number.Of(text.Length == 0),
        ("IsNullOrWhiteSpace", 1) => Number.Of(string.IsNullOrWhiteSpace(text)),
        ("ToString", 1) => call[0],
        ("ToCharArray", 1) => Characters(call, text),
        ("ToUpperInvariant", 1) => Make(call, text.ToUpperInvariant()),
        ("ToLowerInvariant", 1) => Make(call, text.ToLowerInvariant()),
        ("Trim", 1) => Make(call, text.Trim()),
        ("Substring", 2 or 3)
            when call.Int(1) is >= 0 and { } start && (call.Count == 3 ? call.Int(2) : text.Length - start) is >= 0 and { } length
            && (long)start + length <= text.Length =>
            Make(call, text.Substring(start, length)),
        ("CompareOrdinal", 2) when call.Text(1) is { } other => Number.Of(string.CompareOrdinal(text, other)),
        ("Compare", 3) when call.Text(1) is { } other && IsOrdinal(call) => Number.Of(string.CompareOrdinal(text, other)),
        ("Equals", 3) when call.Text(1) is { } other && IsOrdinal(call) => Number.Of(text == other),
        ("Contains", 2) when Needle(call) is { } part => Number.Of(text.HasPart(part)),
        ("IndexOf", _) when OrdinalNeedle(call) is { } part => Number.Of(text.IndexOf(part, StringComparison.Ordinal)),
        ("StartsWith", _) when OrdinalNeedle(call) is { } part => Number.Of(text.HasPrefix(part)),
        ("EndsWith", _) when OrdinalNeedle(call) is { } part => Number.Of(text.HasSuffix(part)),
        ("Split", 2 or 3) => Split(call, text),
        _ => null,
    };

    private static string? Needle(Call call) => call.Text(1) ?? (call.Int(1) is { } c ? ((char)c).ToString() : null);

    // A search for a character is ordinal; one for a string depends on the culture unless it says otherwise.
    private static string? OrdinalNeedle(Call call) => (call.Count == 2 ? call[1] is Number : IsOrdinal(call)) ? Needle(call) : null;

    private static bool IsOrdinal(Call call) =>
        call.Count == 3 && call.Declared(2).Name == "System.StringComparison" && call.Int(2) == (int)StringComparison.Ordinal;

    private static Text? Make(Call call, string text) => call.Run.Budget.Store(text.Length / CharactersPerCell) ? new(text) : null;

    private static Sequence Characters(Call call, string text) =>
        call.Sequences.New(Mutability.FixedSize, call.Result.Element, text.Select(c => Number.Of(c)));

    private static Number? Equality(Call call)
    {
        call.Run.NoteComparison(call[0], call[1]);
        return Comparisons.AreEqual(call[0], call[1]) is { } equal ? Number.Of(equal != (call.Name == "op_Inequality")) : null;
    }

    private static Text? Concat(Call call, Value[] parts)
    {
        if (parts is [Sequence { Whole: { } rows }] && call.Sequences.CanVisit(rows))
            parts = [.. call.Sequences.ContentsOf(rows)];
        return Array.TrueForAll(parts, part => part is Text or Null) && parts.Sum(part => (long?)(part as Text)?.Value.Length) <= Limits.Cells
            ? Make(call, string.Concat(parts.Select(part => (part as Text)?.Value)))
            : null;
    }

    private static Sequence? Split(Call call, string text)
    {
        const int RemoveEmpty = 1, Trim = 2;
        var separators = Separators(call);
        // A third argument of a primitive type is a count, which is not modelled.
        var options = call.Count == 2 ? 0 : call.Declared(2).Primitive == 0 ? call.Int(2) : null;
        if (separators is [] || separators.Contains("") || options is null)
            return null;
        var parts = text.Split(separators, StringSplitOptions.None)
            .Select(part => (options & Trim) != 0 ? part.Trim() : part)
            .Where(part => (options & RemoveEmpty) == 0 || part.Length > 0);
        return call.Sequences.New(Mutability.FixedSize, TypeSig.Of(PrimitiveTypeCode.String), parts.Select(part => new Text(part)));
    }

    // One that is not known is empty.
    private static string[] Separators(Call call)
    {
        if (Needle(call) is { } single)
            return [single];
        return call.Sequences.View(call[1]) is { } rows && call.Sequences.CanVisit(rows)
            ? [.. call.Sequences.ContentsOf(rows).Select(row => row is Number c ? ((char)c.Bits).ToString() : (row as Text)?.Value ?? "")]
            : [];
    }
}
