using TableCheck.Source;

namespace TableCheck.Findings;

/// <summary>Something that is wrong. Whether it is an error is for the settings to say.</summary>
/// <param name="Code">One of <see cref="Codes"/>.</param>
/// <param name="Message">What is wrong, and what to write.</param>
/// <param name="Member">The full name of the member that it is about, if any.</param>
/// <param name="Place">Null if it is about the whole project, or the source was not found.</param>
internal sealed record Finding(string Code, string Message, string? Member = null, Place? Place = null)
{
    /// <summary>It is one of discovery's, which are warnings unless the user says otherwise.</summary>
    public bool IsWarning => Code.HasPrefix("TBL1");

    public Override Override { get; init; }
}
