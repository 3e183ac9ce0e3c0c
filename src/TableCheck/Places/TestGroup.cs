using TableCheck.Source;

namespace TableCheck.Places;

/// <summary>The tests of one value in one switch, one condition, or one ladder of <c>else if</c>. Both finders give these.</summary>
/// <param name="Named">The members that have a case or a test of their own.</param>
/// <param name="Followed">Those, and the values within its bounds.</param>
/// <param name="Location">Its keyword, or its first test.</param>
internal sealed record TestGroup(MemberSet Named, MemberSet Followed, Func<SourceLocation?> Location)
{
    public required bool IsSwitch { get; init; }

    /// <summary>What <see cref="Place.Switch"/> is to be.</summary>
    public object? Switch { get; init; }

    /// <summary>How many constants the value is compared with.</summary>
    public required int Constants { get; init; }

    /// <summary>The values that earlier tests let get here.</summary>
    public required MemberSet Reaching { get; init; }

    /// <summary>The variable has been given another value since the group before it.</summary>
    public bool FollowsAssignment { get; init; }

    public bool IsExempt { get; init; }
}

/// <summary>A member that code names other than in a test. Both finders give these too.</summary>
/// <param name="Member">The member.</param>
/// <param name="Use">What is done with it.</param>
/// <param name="Location">Where it stands.</param>
internal sealed record Mention(MemberSet Member, MentionUse Use, Func<SourceLocation?> Location)
{
    /// <summary>The list that it is an element of, or part of one.</summary>
    public WrittenList? List { get; init; }

    public bool IsExempt { get; init; }
}

internal enum MentionUse
{
    Other,

    /// <summary>It is an argument, an index, or what is yielded.</summary>
    Passed,

    /// <summary>It is combined with other flags for an argument. That is the caller's choice, and makes no place.</summary>
    Combined,
}

/// <summary>One object for each list in the code.</summary>
internal sealed class WrittenList(Func<SourceLocation?> location, Func<LineRange?> lines)
{
    public Func<SourceLocation?> Location => location;

    /// <summary>Those of its statement, if they are known.</summary>
    public Func<LineRange?> Lines => lines;
}
