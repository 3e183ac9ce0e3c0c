using TableCheck.Analysis.Options;
using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Library;
using TableCheck.Evaluation.Values;

namespace TableCheck.Analysis.Rows;

/// <summary>What one row holds, and how it compares with others.</summary>
internal static class RowValues
{
    private const int DeepestRow = 4;

    /// <summary>A result without the nullable or the box around it.</summary>
    public static Value Plain(Value result) =>
        result is Struct { Type.Name: Casts.Nullable } optional
            ? optional["hasValue"] switch
            {
                null or Number { Bits: 0 } => Null.Instance,
                Number => optional["Value"] ?? result,
                _ => result,
            }
            : Box.Open(result);

    /// <summary>Whether a row is null or the placeholder.</summary>
    public static bool IsEmpty(Value row, HoleOptions? options) =>
        row is Null || (options?.Placeholder is { } placeholder && Matches(row, placeholder) == true);

    /// <summary>Null if that is not known.</summary>
    public static bool? Matches(Value row, Value placeholder) =>
        Box.Open(row) switch
        {
            Real real => Lattice.Same(real, placeholder),
            var content and (Unknown or Choice) => Comparisons.AreEqual(content, placeholder),
            var content => Comparisons.AreEqual(content, placeholder) == true,
        };

    public static string? IdentityOf(IEnumerable<Value> cells, int depth) =>
        KeyIdentities.Joined(cells.Select(cell => IdentityOf(cell, depth)));

    /// <summary>Equal for equal rows. Two arrays with the same rows are a pasted row, although .NET finds them unequal.</summary>
    public static string? IdentityOf(Value value, int depth = 0) =>
        Wrapper.Open(value) switch
        {
            Sequence { Unreadable: null, Count: { } count and <= Limits.Rows } rows when depth < DeepestRow => IdentityOf(
                Enumerable.Range(0, count).Select(index => rows.RowAt(index).Content),
                depth + 1
            ),
            Function { Method: var method } function when KeyIdentities.Of(function.Target) is { } target =>
                $"{method.Owner.Identity} {method.Overload} {string.Join(",", method.TypeArguments.Select(type => type.Identity))} {target}",
            Choice choice when Array.TrueForAll(choice.Options, option => option is Text) && choice.WhyUnknown == EnumModels.WhichAlias =>
                KeyIdentities.Of(choice.Options[0]),
            var other => KeyIdentities.Of(other),
        };
}
