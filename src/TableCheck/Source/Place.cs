using TableCheck.Metadata;

namespace TableCheck.Source;

internal enum PlaceKind
{
    Switch,

    /// <summary>Tests of one value, one after another.</summary>
    Chain,

    Table,

    /// <summary>A method, property or initialiser that names members in any other way.</summary>
    List,
}

/// <summary>Code that deals with the members of an enum one by one, and so may have to follow a new one.</summary>
/// <param name="Kind">How it does.</param>
/// <param name="Holder">The table, method or property that the user wrote it in.</param>
/// <param name="Members">The values that it has a case, a test or a row for, or that it lists.</param>
/// <param name="Location">Where a finding points.</param>
internal sealed record Place(PlaceKind Kind, Member Holder, HashSet<decimal> Members, Func<SourceLocation?> Location)
{
    /// <summary>For a list, the values that its holder names in its switches and tests.</summary>
    public HashSet<decimal> AlsoNamed { get; init; } = [];

    /// <summary>It stands in a local function that has <c>[PartialTable]</c>.</summary>
    public bool IsExempt { get; init; }

    /// <summary>For a table, the members in which its rows are written.</summary>
    public HashSet<Member> Builders { get; init; } = [];

    /// <summary>For a table, its name in messages.</summary>
    public Func<string>? TableName { get; init; }

    /// <summary>As a message names it.</summary>
    public string Name =>
        Kind switch
        {
            PlaceKind.Switch => $"the switch in '{Holder.ShortName}'",
            PlaceKind.Chain => $"the chain of tests in '{Holder.ShortName}'",
            _ => TableName?.Invoke() ?? $"'{Holder.ShortName}'",
        };

    public bool Follows(decimal member) => Members.Contains(member) || AlsoNamed.Contains(member);

    /// <summary>
    /// Makes places of one value's tests, given as the groups that each statement makes. A run of groups is one chain,
    /// as in <c>if (a) return; if (b) return;</c>, until a group tests again for half of its members or more.
    /// </summary>
    public static IEnumerable<Place> Chained(IEnumerable<Place> groups)
    {
        Place? chain = null;
        foreach (var group in groups)
        {
            if (
                chain is not null
                && 2 * group.Members.Count(chain.Members.Contains) < Math.Max(2, group.Members.Count) + (group.Members.Count == 1 ? 1 : 0)
            )
            {
                chain.Members.UnionWith(group.Members);
                continue;
            }
            if (chain is not null)
                yield return chain;
            chain = group;
        }
        if (chain is not null)
            yield return chain;
    }
}
