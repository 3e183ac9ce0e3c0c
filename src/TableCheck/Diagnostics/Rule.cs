namespace TableCheck.Diagnostics;

/// <summary>What a rule's findings rest on, which decides the settings that apply to them.</summary>
internal enum RuleKind
{
    /// <summary>Something that the user has stated, such as an attribute. An error, unless <c>Severity</c> says otherwise.</summary>
    Stated,

    /// <summary>What the baseline suggests about some code. An error as those above are, but the source can silence it.</summary>
    Inferred,

    /// <summary>A guess at what the author meant. A warning, unless <c>Discovery</c> says otherwise.</summary>
    Guess,

    /// <summary>A team's limit on other findings. Always an error.</summary>
    Policy,

    /// <summary>The check could not be made. Always an error.</summary>
    Failure,

    /// <summary>Guesses could not be made, or the check was less exact than it can be. A warning.</summary>
    Notice,
}

/// <summary>All that is said about a diagnostic apart from its messages. Each stands beside the check that gives it.</summary>
/// <param name="Code">Users' build scripts name it, so it never changes its meaning.</param>
/// <param name="Name">For reports.</param>
/// <param name="Kind">What it rests on.</param>
/// <param name="Fault">What is wrong, for readers who see a result away from the docs.</param>
/// <param name="Fix">What to do about it.</param>
internal sealed record Rule(string Code, string Name, RuleKind Kind, string Fault, string Fix)
{
    public Rank Rank { get; init; } = Rank.Attribute;
}
