using System.Reflection.Metadata;

namespace TableCheck.IL;

/// <summary>A protected region and its handler, as instruction numbers with exclusive ends.</summary>
/// <param name="Kind">The kind of handler.</param>
/// <param name="Start">The first protected instruction.</param>
/// <param name="End">The end of the protected instructions.</param>
/// <param name="Entry">Where an exception enters: the filter if there is one, else the handler.</param>
/// <param name="HandlerEnd">The end of the handler.</param>
internal sealed record Region(ExceptionRegionKind Kind, int Start, int End, int Entry, int HandlerEnd)
{
    /// <summary>The token of the type that it catches, or that its filter tests for first; zero if there is none.</summary>
    public int CaughtType { get; init; }

    public bool Catches => Kind is ExceptionRegionKind.Catch or ExceptionRegionKind.Filter;

    public bool Protects(int at) => at >= Start && at < End;
}
