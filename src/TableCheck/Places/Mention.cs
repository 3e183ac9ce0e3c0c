using TableCheck.Source;

namespace TableCheck.Places;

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

    /// <summary>A case or a row for a member of the same enum gives it, as the next state, say. It belongs to no list.</summary>
    Result,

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
