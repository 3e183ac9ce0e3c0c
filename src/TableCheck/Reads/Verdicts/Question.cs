using TableCheck.Evaluation.Values;
using TableCheck.Metadata;
using TableCheck.Tables;

namespace TableCheck.Reads.Verdicts;

/// <summary>What becomes of a member on its way to a read. Of several ways, the one that is listed last counts.</summary>
internal enum Verdict
{
    /// <summary>It does not get there, or a test that cannot be decided stands in its way.</summary>
    KeptOut,

    /// <summary>The code finds that the table has no row for it, and goes on without one.</summary>
    FallsBack,

    /// <summary>A limit was passed.</summary>
    Unknown,

    /// <summary>It gets there, and the read throws, or the code does on finding no row.</summary>
    Fails,
}

/// <summary>What a question is about.</summary>
internal enum Aim
{
    /// <summary>One instruction. Whatever else fails on the way to it is passed over.</summary>
    Arrival,

    /// <summary>Whether the method returns.</summary>
    Return,

    /// <summary>What it returns.</summary>
    Result,
}

/// <summary>Whether control gets to the end of a route, with one operand there having a certain value.</summary>
/// <param name="Route">The instruction, and the calls that lead to it.</param>
/// <param name="Position">The operand; null if only getting there matters.</param>
/// <param name="Value">What it is to be.</param>
internal sealed record Question(Route Route, int? Position, long Value)
{
    public Aim Aim { get; init; }

    /// <summary>The read that the instruction is; null if it only hands the value on.</summary>
    public Read? Read { get; init; }

    /// <summary>The captured variable that must hold the value there, if no operand does.</summary>
    public FieldDef? Captured { get; init; }

    /// <summary>The table that is read, which tests on the way may look at.</summary>
    public Table? Table { get; init; }

    /// <summary>The same as the evaluator holds it.</summary>
    public Value? Collection { get; init; }

    /// <summary>The fields and getters that give the table.</summary>
    public Member[] Carriers { get; init; } = [];

    /// <summary>Whether a value is the table, or one that would fail just as it does.</summary>
    public bool IsTable(Value value) =>
        Table is not null
        && (value.ReachesHeap || Collection is Text)
        && Wrapper.Open(value) switch
        {
            Choice choice => Array.Exists(choice.Options, IsTable),
            Unknown unknown => Array.Exists(unknown.Holds, held => held is not Unknown && IsTable(held)),
            Query { Owner: { } owner } => IsTable(owner),
            Window window => Table.Entries is null && window.Length == Table.FlatCount,
            Sequence sequence => Table.Entries is null && sequence.Count == Table.FlatCount,
            Keyed keyed => Table.Entries is not null && keyed.Count == Table.Count,
            Text text => Collection is Text own && own.Value == text.Value,
            _ => false,
        };
}
