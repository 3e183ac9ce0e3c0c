using TableCheck.Evaluation.Memory;
using TableCheck.Evaluation.Values;

namespace TableCheck.Reads.Methods;

/// <summary>
/// The ways of a branch that return with no further test of the member, while another way leads to one: <c>if (skip) return 0;</c>.
/// Such a way shows nothing about the member, and is not taken. The end of a loop is one too, and is taken once its body has been passed.
/// </summary>
internal sealed class EarlyExits(Heap heap, MemberTests tests) : HeapObject(heap)
{
    private static readonly Number Untested = Number.Of(0);
    private static readonly Number Tested = Number.Of(1);

    // The branches whose ways are being taken. The slot of each says whether a test has been passed since.
    private readonly List<(Frame Frame, int At)> open = [];

    // This slot holds the position after the last test that the method itself has passed in a loop.
    private const int LastTest = 0;

    public override Value Initial(int slot) => Untested;

    public int[] Among(Frame frame, int[] ways) =>
        tests.AreKnown
        && !HasPassedLoopBody(frame)
        && Array.FindAll(ways, way => !tests.LieAhead(frame, way)) is var exits
        && exits.Length < ways.Length
            ? exits
            : [];

    /// <summary>Call it before each instruction.</summary>
    public void NoteStep(Frame frame)
    {
        var isInOwnLoop = frame.Caller is null && frame.Code.IsInLoop(frame.At);
        if ((open.Count == 0 && !isInOwnLoop) || !tests.IsAt(frame))
            return;
        for (var slot = 1; slot <= open.Count; slot++)
            Heap.Write(this, slot, Tested);
        if (isInOwnLoop)
            Heap.Write(this, LastTest, Number.Of(frame.At + 1));
    }

    /// <summary>Starts on the branch that a frame is at. False if a loop has only come back to it.</summary>
    public bool Open(Frame frame)
    {
        if (open.Contains((frame, frame.At)))
            return false;
        Heap.Write(this, open.Count + 1, Untested);
        open.Add((frame, frame.At));
        return true;
    }

    /// <summary>Whether the exits of the branch that was opened last count by now.</summary>
    public bool MayBeTaken => this[open.Count] != Untested;

    public void Close() => open.Pop();

    // At the end of a do loop, going round again would show nothing new about the member.
    private bool HasPassedLoopBody(Frame frame) =>
        frame.Caller is null
        && frame.Code.IsInLoop(frame.At)
        && frame.Code.Targets(frame.At) is [var start]
        && this[LastTest] is Number { Bits: var after }
        && start < after
        && after <= frame.At
        && !tests.LieBeyondLoop(frame);
}
