using System.Reflection.Metadata;
using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>The methods of strings that give the same answer in every culture.</summary>
internal static class StringModels
{
    private const int CharactersPerCell = 16;

    public static Model? Find(MethodRef method) =>
        method.Overload switch
        {
            (".ctor", "char, int") => call =>
                call.Int(0) is { } c && call.Int(1) is >= 0 and <= Limits.Rows and { } count ? Make(call, new((char)c, count)) : null,
            (".ctor", "char[]" or "ReadOnlySpan<char>") => FromCharacters,
            ("op_Equality" or "op_Inequality" or "Equals", "string, string") or ("Equals", "string" or "object") => Equality,
            ("Equals", "string, StringComparison" or "string, string, StringComparison") => call => IsOrdinal(call) ? Equality(call) : null,
            ("IsNullOrEmpty", "string") => call => call[0] is Null ? Number.True : Of(call, text => Number.Of(text.Length == 0)),
            ("IsNullOrWhiteSpace", "string") => call =>
                call[0] is Null ? Number.True : Of(call, text => Number.Of(string.IsNullOrWhiteSpace(text))),
            ("Concat", "string, string" or "string, string, string" or "string, string, string, string")
            or ("Concat", "object" or "object, object" or "object, object, object") => call => Concat(call, call.Arguments),
            ("Concat", "string[]" or "object[]" or "IEnumerable<string>" or "IEnumerable<T>" or "ReadOnlySpan<string>") => call =>
                call.Rows(0) is { } rows && call.Sequences.CanVisit(rows) ? Concat(call, [.. call.Sequences.ContentsOf(rows)]) : null,
            ("op_Implicit", "string") => SpanModels.View,
            ("get_Length", "") => call => Of(call, text => Number.Of(text.Length)),
            ("get_Chars", "int") => call => Of(call, text => CharacterAt(call, text)),
            ("ToString", "") => call => call[0] as Text,
            ("ToCharArray", "") => call =>
                Of(call, text => call.Sequences.New(Mutability.FixedSize, call.Result.Element, text.Select(c => Number.Of(c)))),
            ("ToUpperInvariant", "") => call => Of(call, text => Make(call, text.ToUpperInvariant())),
            ("ToLowerInvariant", "") => call => Of(call, text => Make(call, text.ToLowerInvariant())),
            ("Trim", "") => call => Of(call, text => Make(call, text.Trim())),
            ("Substring", "int" or "int, int") => call => Of(call, text => Substring(call, text)),
            ("CompareOrdinal", "string, string") => call => Search(call, (text, other) => Number.Of(string.CompareOrdinal(text, other))),
            ("Compare", "string, string, StringComparison") => call =>
                Search(call, (text, other) => Number.Of(string.CompareOrdinal(text, other))),
            ("Contains", "string" or "char") => call => Search(call, (text, part) => Number.Of(text.HasPart(part))),
            // A search for a character is ordinal; one for a string depends on the culture unless it says otherwise.
            ("IndexOf", "char" or "char, StringComparison" or "string, StringComparison") => call =>
                Search(call, (text, part) => Number.Of(text.IndexOf(part, StringComparison.Ordinal))),
            ("StartsWith", "char" or "string, StringComparison") => call => Search(call, (text, part) => Number.Of(text.HasPrefix(part))),
            ("EndsWith", "char" or "string, StringComparison") => call => Search(call, (text, part) => Number.Of(text.HasSuffix(part))),
            ("Split", "char[]" or "ReadOnlySpan<char>" or "char, StringSplitOptions" or "char[], StringSplitOptions")
            or ("Split", "string, StringSplitOptions" or "string[], StringSplitOptions") => call => Of(call, text => Split(call, text)),
            _ => null,
        };

    private static Value? Of(Call call, Func<string, Value?> compute) => call.Text(0) is { } text ? compute(text) : null;

    private static Value? Search(Call call, Func<string, string, Value> compute) =>
        call.Text(0) is { } text && Needle(call) is { } part && (call.Count == 2 || IsOrdinal(call)) ? compute(text, part) : null;

    private static string? Needle(Call call) => call.Text(1) ?? (call.Int(1) is { } c ? ((char)c).ToString() : null);

    private static bool IsOrdinal(Call call) => call.Int(2) == (int)StringComparison.Ordinal;

    private static Text? Make(Call call, string text) => call.Run.Budget.Store(text.Length / CharactersPerCell) ? new(text) : null;

    private static Text? FromCharacters(Call call)
    {
        if (call.View(0) is not { } rows || !call.Sequences.CanVisit(rows))
            return null;
        var known = call.Sequences.ContentsOf(rows).OfType<Number>().ToList();
        return known.Count == rows.Length ? Make(call, new([.. known.Select(c => (char)c.Bits)])) : null;
    }

    private static Value? CharacterAt(Call call, string text) =>
        call.Int(1) is not { } at ? null
        : (uint)at < (uint)text.Length ? Number.Of(text[at])
        : Thrown.As($"it uses index {at.Invariant()} of {text.Length} characters");

    private static Value? Substring(Call call, string text)
    {
        if (call.Int(1) is not { } start || (call.Count == 3 ? call.Int(2) : text.Length - start) is not { } length)
            return null;
        return start >= 0 && length >= 0 && (long)start + length <= text.Length
            ? Make(call, text.Substring(start, length))
            : call.Throws($"it asks for {length.Invariant()} characters from index {start.Invariant()} of {text.Length}");
    }

    private static Number? Equality(Call call)
    {
        call.Run.Visits.NoteComparison(call[0], call[1]);
        return Comparisons.AreEqual(call[0], call[1]) is { } equal ? Number.Of(equal != (call.Name == "op_Inequality")) : null;
    }

    private static Text? Concat(Call call, Value[] parts) =>
        Array.TrueForAll(parts, part => part is Text or Null) && parts.Sum(part => (long?)(part as Text)?.Value.Length) <= Limits.Cells
            ? Make(call, string.Concat(parts.Select(part => (part as Text)?.Value)))
            : null;

    private static Sequence? Split(Call call, string text)
    {
        const int RemoveEmpty = 1,
            Trim = 2;
        var options = call.Count == 2 ? 0 : call.Int(2);
        if (Separators(call) is not { } separators || separators.Contains("") || options is not (>= 0 and <= (RemoveEmpty | Trim)))
            return null;
        // With no separator, both this and the real method split at white space.
        var parts = text.Split(separators, StringSplitOptions.None)
            .Select(part => (options & Trim) != 0 ? part.Trim() : part)
            .Where(part => (options & RemoveEmpty) == 0 || part.Length > 0);
        return call.Sequences.New(Mutability.FixedSize, TypeSig.Of(PrimitiveTypeCode.String), parts.Select(part => new Text(part)));
    }

    // One that is not known is empty.
    private static string[]? Separators(Call call)
    {
        if (Needle(call) is { } single)
            return [single];
        return call.View(1) is { } rows && call.Sequences.CanVisit(rows)
            ? [.. call.Sequences.ContentsOf(rows).Select(row => row is Number c ? ((char)c.Bits).ToString() : (row as Text)?.Value ?? "")]
            : null;
    }
}
