using TableCheck.Source;

namespace TableCheck.Tests.Places;

/// <summary>The two ways in which places are found.</summary>
internal static class Finders
{
    /// <summary>With these options, all code is read from IL.</summary>
    public static SourceOptions WithoutRoslyn { get; } = new() { LoadRoslyn = () => "The test leaves it out." };
}
