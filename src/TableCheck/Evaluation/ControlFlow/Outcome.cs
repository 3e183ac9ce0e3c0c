namespace TableCheck.Evaluation.ControlFlow;

/// <summary>How a stretch of code ends.</summary>
internal enum Outcome
{
    /// <summary>Control goes on at the frame's current instruction.</summary>
    Live,

    /// <summary>This way throws, or has been accounted for elsewhere.</summary>
    Dead,

    /// <summary>A limit was passed, so nothing is known of the rest of the method.</summary>
    Abandoned,
}
