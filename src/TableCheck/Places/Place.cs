using TableCheck.Metadata;
using TableCheck.Source;

namespace TableCheck.Places;

internal enum PlaceKind
{
    Switch,

    /// <summary>Tests of one value, one after another.</summary>
    Chain,

    /// <summary>A chain that has only bounds, as in <c>e &gt;= A &amp;&amp; e &lt;= D</c>.</summary>
    Range,

    Table,

    /// <summary>An array, a collection expression or a collection initialiser.</summary>
    List,

    /// <summary>The members that a method passes to calls or yields, outside its switches and lists.</summary>
    Calls,

    /// <summary>All the members that a method, property or initialiser names other than in a test.</summary>
    Mentions,
}

/// <summary>Code that deals with the members of an enum one by one, and so may have to follow a new one.</summary>
/// <param name="Kind">How it does.</param>
/// <param name="Holder">The table, method or property that the user wrote it in.</param>
/// <param name="Enum">The enum.</param>
/// <param name="Members">The values that it has a case, a test or a row for, or that it lists.</param>
/// <param name="Location">Where a finding points.</param>
internal sealed record Place(PlaceKind Kind, Member Holder, EnumValues Enum, MemberSet Members, Func<SourceLocation?> Location)
{
    /// <summary>Those of its members that only lie within a bound of a chain, and have no test of their own.</summary>
    public MemberSet OnlyInRange { get; init; } = MemberSet.Empty;

    /// <summary>The values that the code around it deals with, so that it need not.</summary>
    public MemberSet HandledNearby { get; init; } = MemberSet.Empty;

    /// <summary>The values that earlier tests keep from getting here, whether or not those name them.</summary>
    public MemberSet KeptOut { get; init; } = MemberSet.Empty;

    /// <summary>It is a table, or stands in a function or accessor, that has <c>[PartialTable]</c>.</summary>
    public bool IsExempt { get; init; }

    /// <summary>For a switch in source, the same object for each value that it tests.</summary>
    public object? SwitchIdentity { get; init; }

    /// <summary>For a list, the lines of its statement, if they are known.</summary>
    public Func<LineRange?>? Lines { get; init; }

    /// <summary>For a table, its name in messages.</summary>
    public Func<string>? TableName { get; init; }

    public MemberSet Followed => Members | HandledNearby;

    public bool IsOfTests => Kind is PlaceKind.Switch or PlaceKind.Chain or PlaceKind.Range;

    /// <summary>As a message names it.</summary>
    public string Name =>
        Kind switch
        {
            PlaceKind.Switch => $"the switch in '{Holder.ShortName}'",
            PlaceKind.Chain => $"the chain of tests in '{Holder.ShortName}'",
            PlaceKind.Range => $"the range in '{Holder.ShortName}'",
            PlaceKind.Table => TableName!(),
            PlaceKind.List or PlaceKind.Calls or PlaceKind.Mentions => $"'{Holder.ShortName}'",
            _ => throw new InvalidOperationException(),
        };

    public bool Follows(decimal member) => Enum.Member(member).Overlaps(Followed);

    public bool KeepsOut(decimal member) => Enum.Member(member).Overlaps(KeptOut);
}

/// <summary>Some lines of a file, both ends included.</summary>
internal sealed record LineRange(string File, int First, int Last)
{
    public bool Contains(SourceLocation location) => location.File == File && location.Line >= First && location.Line <= Last;
}
