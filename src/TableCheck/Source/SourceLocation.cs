namespace TableCheck.Source;

/// <summary>A position as the compiler would report it: lines and columns from one. Line zero stands for the whole file.</summary>
internal sealed record SourceLocation(string File, int Line = 0, int Column = 0);

/// <summary>What a build says about its source. Without it, the assembly's PDB is asked.</summary>
internal sealed record SourceOptions
{
    /// <summary>The files that were compiled. Not asked for unless there is something to point at.</summary>
    public Func<IEnumerable<string>>? Files { get; init; }

    /// <summary>The <c>.editorconfig</c> files and global analyzer configurations. Not asked for unless there is a warning.</summary>
    public Func<IEnumerable<string>>? Configurations { get; init; }

    /// <summary>The Razor files. Only asked for if no PDB leads to them.</summary>
    public Func<IEnumerable<string>>? Pages { get; init; }

    /// <summary>Differs if another Roslyn may be loaded, whose answers may differ too.</summary>
    public string? Compiler { get; init; }

    public string? Defines { get; init; }

    public string? LanguageVersion { get; init; }

    public string? CodePage { get; init; }

    /// <summary>Where a PDB's mapped paths may lead, besides the folders above the assembly.</summary>
    public string? Root { get; init; }

    public string? PdbPath { get; init; }

    /// <summary>A file in which to keep the parser's answers from one check to the next.</summary>
    public string? SavedAnswers { get; init; }

    /// <summary>Called before Roslyn is first needed, so that a host can load it. It gives null, or else why it could not.</summary>
    public Func<string?>? LoadRoslyn { get; init; }
}
