using TableCheck.Evaluation.Memory;
using TableCheck.IL;
using TableCheck.Reads.Verdicts;

namespace TableCheck.Reads.Methods;

/// <summary>
/// The instructions at which a method tells members apart, as a value that is no member meets them, and the calls around them.
/// </summary>
internal sealed class MemberTests
{
    private readonly HashSet<CodePoint> decisions = [];
    private readonly HashSet<CodePoint> handovers = [];
    private readonly Dictionary<CodePoint, bool[]> reaching = [];

    private readonly Dictionary<CodePoint, bool> beyondLoops = [];

    /// <summary>The run that looks for them is over.</summary>
    public bool AreKnown { get; set; }

    // Handing the value to a logger is no test. Only a method that decides nothing itself is taken to leave that to other code.
    private HashSet<CodePoint> All => decisions.Count > 0 ? decisions : handovers;

    public void Note(Frame innermost, bool isHandover)
    {
        for (var frame = innermost; frame is not null && !AreKnown; frame = frame.Caller)
            (isHandover ? handovers : decisions).Add(new(frame.Code.Method, frame.At));
    }

    public bool IsAt(Frame frame) => All.Contains(new(frame.Code.Method, frame.At));

    /// <summary>Whether a way that starts at an instruction can come to one, in its method or after that has returned.</summary>
    public bool LieAhead(Frame frame, int start)
    {
        var found = Reaching(frame.Code, besides: -1)[start];
        for (var caller = frame.Caller; caller is not null && !found; caller = caller.Caller)
            found = Reaching(caller.Code, besides: caller.At)[caller.At];
        return found;
    }

    /// <summary>Whether the loop that a frame is in ends by something other than the member, and a test comes after it.</summary>
    public bool LieBeyondLoop(Frame frame)
    {
        var (body, branch) = (frame.Code, new CodePoint(frame.Code.Method, frame.At));
        if (beyondLoops.TryGetValue(branch, out var known))
            return known;
        var (comesBack, isTested) = (Reachability.Of(body, [branch.At]), Reaching(body, besides: -1));
        return beyondLoops[branch] = body.Any(at =>
            comesBack[at]
            && body[at].Branches
            && !All.Contains(new(body.Method, at))
            && Array.Exists(body.Successors(at), way => comesBack[way])
            && Array.Exists(body.Successors(at), way => !comesBack[way] && isTested[way])
            && Reachability.Of(body, [at])[branch.At]
        );
    }

    private bool[] Reaching(MethodCode body, int besides)
    {
        var question = new CodePoint(body.Method, besides);
        if (reaching.TryGetValue(question, out var known))
            return known;
        var own = All.Where(test => test.Method == body.Method && test.At != besides).Select(test => test.At).ToList();

        // An iterator goes on after a yield, although its method returns there.
        var yields = Enumerable
            .Range(0, body.Method.IsStateMachine && own.Count > 0 ? own.Max() : 0)
            .Where(at => Stores(at, "<>2__current"));

        // An async iterator's "yield break" only sets a flag, which the code after each finally block tests.
        return reaching[question] = Reachability.Of(body, own.Concat(yields), at => Stores(at, "<>w__disposeMode"));

        bool Stores(int at, string field) => body[at].StoresField && body.FieldAt(at).Name == field;
    }
}
