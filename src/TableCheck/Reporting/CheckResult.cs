using TableCheck.Configuration;
using TableCheck.Diagnostics;
using TableCheck.Source;

namespace TableCheck.Reporting;

/// <summary>A table as reports list it.</summary>
/// <param name="Assembly">The name of its assembly's file.</param>
/// <param name="Name">Its full name.</param>
/// <param name="Rows">Null if the count is not fixed at build time.</param>
/// <param name="Enums">The full names of the enums that index it, or that its attribute names.</param>
/// <param name="IsAnnotated">It has one of TableCheck's attributes.</param>
/// <param name="Status">Whether it has a row for each member.</param>
internal sealed record TableInfo(string Assembly, string Name, int? Rows, List<string> Enums, bool IsAnnotated, TableStatus Status)
{
    /// <summary>Which members it lacks, or why that is not known.</summary>
    public string? Reason { get; init; }

    public SourceLocation? Location { get; init; }

    /// <summary>An attribute could stand on it, and it is not just another name for a listed table.</summary>
    public bool CountsForCoverage { get; init; }

    public string StatusName => Status.ToString().ToLowerInvariant();
}

internal enum TableStatus
{
    Complete,
    Short,
    Annotated,
    Unknown,
}

/// <summary>What checking one assembly found, before any policy is applied.</summary>
/// <param name="Subject">The file that findings without a place point at: the project, or the assembly.</param>
/// <param name="Findings">In the order in which they were found.</param>
/// <param name="Tables">Empty unless they were asked for.</param>
internal sealed record CheckResult(string Subject, List<Finding> Findings, List<TableInfo> Tables)
{
    /// <summary>The settings of its own project, where several projects make one report.</summary>
    public Settings? Settings { get; init; }
}
