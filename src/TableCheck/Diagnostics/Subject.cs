using TableCheck.Evaluation.Values;
using TableCheck.Metadata;
using TableCheck.Reads;
using TableCheck.Source;

namespace TableCheck.Diagnostics;

/// <summary>A thing that can be wrong. Findings that share a subject are about the same fault.</summary>
/// <param name="Aspect">What is wrong with it.</param>
/// <param name="Thing">A member, an instruction or a location.</param>
/// <param name="Enum">The enum that it does not fit, if that matters.</param>
internal sealed record Subject(string Aspect, object Thing, EnumInfo? Enum = null)
{
    /// <summary>It has one fault at most. Any other subject may have several of one rank, such as two wrong rows of a table.</summary>
    public bool IsSingle { get; private init; }

    /// <summary>All that is written in a member.</summary>
    public static Subject CodeOf(Member member) => new("code", member);

    /// <summary>The part of a member that deals with one enum.</summary>
    public static Subject CodeOf(Member member, EnumInfo info) => new("code", member, info);

    public static Subject LengthOf(Member table) => new("length", table);

    public static Subject LengthOf(Candidate table) => new("length", IdentityOf(table));

    public static Subject RowsOf(Candidate table) => new("rows", IdentityOf(table));

    /// <summary>How a table has followed the change of one enum.</summary>
    public static Subject ChangeOf(Candidate table, EnumInfo info) => new("change", IdentityOf(table), info) { IsSingle = true };

    /// <summary>The instruction that stores a row. A copy of the table has the same one.</summary>
    public static Subject Store(Site site) => new("store", (site.Method, site.At)) { IsSingle = true };

    /// <summary>A key, a read or a cast as it is written. The initialiser of a field is compiled into each constructor.</summary>
    public static Subject Written(string what, SourceLocation location) => new(what, location) { IsSingle = true };

    private static object IdentityOf(Candidate table) => (object?)table.Local?.Creation ?? table.Member;
}
