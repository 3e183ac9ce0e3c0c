using TableCheck.Findings;
using TableCheck.Source;

namespace TableCheck.Reporting;

/// <summary>A finding with its severity, and with a place.</summary>
internal sealed record Diagnostic(Finding Finding, bool IsError, Place Place)
{
    public string Severity => IsError ? "error" : "warning";

    /// <summary>In the form that MSBuild, editors and build servers know.</summary>
    public override string ToString()
    {
        var position = Place.Line > 0 ? $"({Place.Line},{Place.Column})" : " ";
        return $"{Phrases.OneLine(Place.File)}{position}: {Severity} {Finding.Code}: {Finding.Message}";
    }
}
