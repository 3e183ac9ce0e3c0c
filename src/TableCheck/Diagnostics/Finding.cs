using TableCheck.Source;

namespace TableCheck.Diagnostics;

/// <summary>Something that is wrong. Whether it is an error is for the settings to say.</summary>
/// <param name="Rule">What it breaks.</param>
/// <param name="Message">What is wrong, and what to write.</param>
/// <param name="Member">The full name of the member that it is about, if any.</param>
/// <param name="Location">Null if it is about the whole project, or the source was not found.</param>
internal sealed record Finding(Rule Rule, string Message, string? Member = null, SourceLocation? Location = null)
{
    public string Code => Rule.Code;

    public bool IsGuess => Rule.Kind == RuleKind.Guess;

    /// <summary>It says that something was not checked, and nothing about the user's code.</summary>
    public bool IsFailure => Rule.Kind is RuleKind.Failure or RuleKind.Notice;

    public Override Override { get; init; }

    /// <summary>An inference that the source has turned off. No setting brings it back.</summary>
    public bool IsSilencedInference => Rule.Kind == RuleKind.Inferred && Override is Override.Suppressed or Override.Off;

    /// <summary>The full name of the enum that a place has not followed.</summary>
    public string? Enum { get; init; }

    /// <summary>What a warning lacks or names, such as members, one on each line. A baseline accepts it by these.</summary>
    public string ItemLines { get; init; } = "";

    public string[] Items => ItemLines.Split('\n');

    /// <summary>What it is about. With the rank of its rule, that decides whether another finding says it better.</summary>
    public Subject[] Subjects { get; init; } = [];

    /// <summary>The same finding with further subjects.</summary>
    public Finding About(params Subject[] subjects) => this with { Subjects = [.. Subjects, .. subjects] };
}
