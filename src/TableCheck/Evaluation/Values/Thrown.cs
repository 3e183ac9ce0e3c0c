using TableCheck.Metadata;

namespace TableCheck.Evaluation.Values;

/// <summary>
/// What an instruction or a call gives in place of a result when it is sure to throw. What depends on it is merely unknown.
/// </summary>
/// <param name="reason">Names the code and says why it throws. It completes "it depends on ...".</param>
internal sealed class Thrown(string reason) : Unknown(reason)
{
    public override Unknown Bare { get; } = new(reason);

    /// <summary>The collection that the code was writing to.</summary>
    public Collection? Target { get; init; }

    /// <summary>An index is past the end of a collection.</summary>
    public bool IsPastTheEnd { get; init; }

    /// <summary>The key that was added twice, if that is why.</summary>
    public Repeat? Repeat { get; init; }

    /// <param name="cause">Completes "it throws, as ...".</param>
    /// <param name="target">The collection that was being written to.</param>
    public static Thrown As(string cause, Collection? target = null) => new($"code that throws, as {cause}") { Target = target };

    public static Thrown By(MethodRef method, string cause, Collection? target = null) =>
        new($"'{method.ShortName}', which throws, as {cause}") { Target = target };
}
