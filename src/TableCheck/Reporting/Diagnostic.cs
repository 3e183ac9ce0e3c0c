using TableCheck.Diagnostics;
using TableCheck.Source;

namespace TableCheck.Reporting;

/// <summary>A finding with its severity, and with a place.</summary>
internal sealed record Diagnostic(Finding Finding, bool IsError, SourceLocation Location)
{
    public string Severity => IsError ? "error" : "warning";

    /// <summary>In the form that MSBuild, editors and build servers know.</summary>
    public override string ToString()
    {
        var position = Location.Line > 0 ? $"({Location.Line},{Location.Column})" : " ";
        return $"{Phrases.OneLine(Location.File)}{position}: {Severity} {Finding.Code}: {Finding.Message}";
    }
}
