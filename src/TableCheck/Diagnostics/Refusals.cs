namespace TableCheck.Diagnostics;

/// <summary>The reasons why something was not checked, which any stage may give.</summary>
internal static class Refusals
{
    public static readonly Rule NotFixed = new(
        "TBL009",
        "NotFixedAtBuildTime",
        RuleKind.Stated,
        "What is to be checked depends on the running program.",
        "Build it from constants and change it only while initialising, or check it at run time instead."
    );

    public static readonly Rule Misuse = new(
        "TBL010",
        "AttributeMisused",
        RuleKind.Stated,
        "An attribute does not fit its member, or its options contradict each other.",
        "Correct the attribute as the message says."
    );

    public static readonly Rule BadSetting = new(
        "TBL901",
        "BadSetting",
        RuleKind.Failure,
        "A setting has a value that is not allowed.",
        "Give it one of the values that the message lists."
    );

    public static readonly Rule Unreadable = new(
        "TBL902",
        "UnreadableInput",
        RuleKind.Failure,
        "An assembly is missing, damaged or over a limit, or a report cannot be written.",
        "Build it again, or correct the path."
    );

    public static readonly Rule Fault = new(
        "TBL903",
        "InternalFault",
        RuleKind.Failure,
        "TableCheck itself failed, so the member was not checked.",
        "Report the message together with the member's source."
    );

    public static readonly Rule NoRoslyn = new(
        "TBL904",
        "SourceNotRead",
        RuleKind.Notice,
        "The compiler's Roslyn could not be loaded, or failed, so C# was read from IL.",
        "Build with the .NET 8.0.400 SDK, Visual Studio 17.11, or a later one."
    );

    public static Finding WithoutRoslyn(string why) =>
        new(NoRoslyn, Phrases.OneLine($"C# was read from IL and not from its source, so places and locations are less exact. {why}"));

    /// <summary>A fault in TableCheck itself. Where it only loses a warning, it is only a warning.</summary>
    public static Finding FaultIn(string subject, Exception exception, bool isInGuess = false)
    {
        var cause = $"{exception.GetType().Name} in {exception.TargetSite?.DeclaringType?.Name}.{exception.TargetSite?.Name}";
        var message = $"TableCheck failed while reading {subject}, which is therefore not checked: {cause}: {exception.Message}";
        return new(isInGuess ? Fault with { Kind = RuleKind.Notice } : Fault, Phrases.OneLine(message + " Please report this fault."));
    }
}
