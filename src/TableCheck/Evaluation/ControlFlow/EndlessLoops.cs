using TableCheck.Evaluation.Memory;
using TableCheck.Evaluation.Values;

namespace TableCheck.Evaluation.ControlFlow;

/// <summary>
/// Tells that a loop will reach the limit on steps, without counting up to it: it has no way out, or it has come back to a state
/// that it was in before. The state is compared with one that is saved at ever longer intervals (Brent's method).
/// </summary>
internal sealed class EndlessLoops(Heap heap, Exceptions exceptions)
{
    private Frame? looping;
    private Value?[] variables = [];
    private int head;
    private long passes;
    private long interval = 1;

    /// <summary>Call it each time that a frame has branched backwards.</summary>
    public bool Includes(Frame frame)
    {
        // The loop that matters is the outermost.
        if (frame.IsRepeated || frame.Height > 0 || !exceptions.AreCertain)
            return false;
        if (frame.Code.JoinAfter(frame.At) < 0 || (frame == looping && frame.At == head && !heap.HasChanged && HasSavedVariables(frame)))
            return true;
        if (++passes == interval)
            Save(frame);
        return false;
    }

    private void Save(Frame frame)
    {
        (looping, head, passes, interval) = (frame, frame.At, 0, 2 * interval);
        variables = new Value?[frame.Arguments.Length + frame.Code.Locals.Length];
        for (var slot = 0; slot < variables.Length; slot++)
            variables[slot] = frame[slot];
        heap.NoteChangesBesides(frame);
    }

    private bool HasSavedVariables(Frame frame)
    {
        for (var slot = 0; slot < variables.Length; slot++)
        {
            if (!Lattice.Same(variables[slot], frame[slot]))
                return false;
        }
        return true;
    }
}
