using TableCheck.Reads;
using TableCheck.Tables;

namespace TableCheck.Rules;

/// <summary>What a warning tells the user to write.</summary>
internal static class Advice
{
    public const string Annotate =
        "Complete the table and put [TableFor] or [TableLength] on it, or put [PartialTable] on it if it is partial on purpose.";

    private const string Exemption = "write [PartialTable(\"why\")]";

    public static string For(Candidate table, string attribute) =>
        table.CanBeAnnotated
            ? $"Complete it and write {attribute} to keep it so, or {Exemption} if it is partial on purpose."
            : $"Complete it, or {Exempt(table)} if it is partial on purpose.";

    public static string Exempt(Candidate table) => $"{Exemption} on {(table.Local is null ? "it" : $"'{table.Member.ShortName}'")}";

    /// <summary>The attribute that would enforce a table, with the options that this read calls for.</summary>
    public static string Attribute(EnumLayouts layouts, Read read, Expectation expected)
    {
        if (read.Dimension > 0 || read.Site.Node.Instruction.IsCall && read.Site.Node.Callee.Owner.Kind == Metadata.TypeKind.Array)
            return "[TableFor] with one enum for each dimension";
        var (info, top, stride) = (expected.Layout.Enum, expected.Members.LastOrDefault(), read.Index.Stride);
        var endsEarly = top is not null && (top.Value != layouts.Of(info).All[^1].Value || (info.IsFlags && !read.Site.IsKeyed));
        var start = read.Site.IsKeyed ? 0 : -Math.Floor((decimal)read.Index.Offset / stride);
        var first = start != 0 && info.NameOf(start) is { } lowest ? $", First = {info.Name}.{lowest}" : "";
        var last = endsEarly ? $", Last = {info.Name}.{top!.Name}" : "";
        return $"[TableFor(typeof({info.Name}){first}{last}{(stride > 1 ? $", Stride = {stride.Invariant()}" : "")})]";
    }
}
