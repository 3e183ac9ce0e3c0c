using TableCheck.Evaluation.Values;

namespace TableCheck.Evaluation.Memory;

/// <summary>The methods that a run is in. Each frame knows its caller.</summary>
internal sealed class CallStack
{
    /// <summary>The method that is running; null while a rule asks a library model directly.</summary>
    public Frame? Top { get; set; }

    /// <summary>Where the user wrote a row: here, or at the call that handed this value to a helper.</summary>
    public Site? SiteOf(Value value)
    {
        var frame = Top;
        while (frame?.Caller is not null && Array.IndexOf(frame.Arguments, value) >= 0)
            frame = frame.Caller;
        return frame?.Site;
    }
}
