using TableCheck.Source;

namespace TableCheck.Places;

/// <summary>The tests of one value in one switch, one condition, or one ladder of <c>else if</c>. Both finders give these.</summary>
/// <param name="Named">The members that have a case or a test of their own.</param>
/// <param name="Followed">Those, and the values within its bounds.</param>
/// <param name="Location">Its keyword, or its first test.</param>
internal sealed record TestGroup(MemberSet Named, MemberSet Followed, Func<SourceLocation?> Location)
{
    public required bool IsSwitch { get; init; }

    /// <summary>What <see cref="Place.SwitchIdentity"/> is to be.</summary>
    public object? SwitchIdentity { get; init; }

    /// <summary>How many constants the value is compared with.</summary>
    public required int Constants { get; init; }

    /// <summary>The values that earlier tests let get here.</summary>
    public required MemberSet Reaching { get; init; }

    /// <summary>The variable has been given another value since the group before it.</summary>
    public bool FollowsAssignment { get; init; }

    public bool IsExempt { get; init; }
}
