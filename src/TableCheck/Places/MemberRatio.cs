namespace TableCheck.Places;

/// <summary>How many of an enum's members a place follows.</summary>
/// <param name="Followed">Those that it does.</param>
/// <param name="Counted">Those that it could be expected to.</param>
internal sealed record MemberRatio(int Followed, int Counted)
{
    /// <summary>"all 4", or "3 of the 4".</summary>
    public string Others => Followed == Counted ? $"all {Counted}" : $"{Followed} of the {Counted}";

    public bool Reaches(decimal threshold) => Followed >= CountedMembers.Fewest && Followed >= threshold * Counted;
}
