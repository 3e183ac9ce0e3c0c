using TableCheck.Evaluation;
using TableCheck.Evaluation.Values;
using TableCheck.IL;
using TableCheck.Metadata;

namespace TableCheck.Reads.Verdicts;

/// <summary>Puts the table, or one of its rows, in place of what is not known, wherever it is handed on to the read.</summary>
internal sealed class TableAssumption(Question question)
{
    private HashSet<int>? tableVariables;

    public bool IsCarrier(MethodRef callee) =>
        question is { Read: not null, Collection: not null }
        && callee.Definition is { } method
        && Array.IndexOf(question.Carriers, method) >= 0;

    /// <summary>The result of an instruction under this assumption; null if the table has no part in it.</summary>
    public Value? Apply(Run run, MethodCode body, int at, Value[] operands, Value result)
    {
        var instruction = body[at];
        if (
            instruction.UsesField
            && question.Collection is { } table
            && body.FieldAt(at) is { Definition: { } field } loaded
            && Array.IndexOf(question.Carriers, field) >= 0
            && (instruction.AddressesField ? run.Memory.Peek(result) : result) is Unknown or Choice or Collection { Unreadable: not null }
        )
            return instruction.AddressesField ? run.Memory.Temporary(loaded.Type, table) : table;
        if (result is not Unknown unknown)
            return null;
        if (instruction.UsesVariable)
            return IsTablesVariable(body, instruction) ? unknown.With(Taint.Table) : null;
        if (
            question.Read is { IsOfRow: true }
            && JaggedRows.AnyRow(run, new(run.Evaluator.Code.FlowOf(body.Method), at), operands, unknown) is { } row
        )
            return row;

        // What was given the member may have chosen another collection by it.
        return Array.Exists(operands, operand => operand.Taint.HasFlag(Taint.Index)) ? null : HandedOn(run, body, at, unknown);
    }

    // The table, or a row of it, if the instruction calls a method or loads a field that hands one on.
    private Value? HandedOn(Run run, MethodCode body, int at, Unknown given)
    {
        if (body[at].IsCall && IsCarrier(body.MethodAt(at)))
            return question.Collection;
        if (
            question is not { Read: { RowCarriers: > 0 } read, Table: { } table }
            || read.Dimension - read.Site.Axis != table.Dimensions.Length
        )
            return null;
        Member? named =
            body[at].IsCall ? body.MethodAt(at).Definition
            : body[at].LoadsField ? body.FieldAt(at).Definition
            : null;
        return read.Carriers.Take(read.RowCarriers).Contains(named) ? JaggedRows.StandIn(run, table, given) : null;
    }

    // The variable that the read takes its collection from may hold the table or something else, and a test of it concerns both.
    private bool IsTablesVariable(MethodCode body, Instruction load) =>
        question.Read?.Site is { } site
        && site.Node.Flow.Code == body
        && (tableVariables ??= VariablesOf(site)).Contains(Variables.Of(load));

    private static HashSet<int> VariablesOf(ReadSite site)
    {
        HashSet<int> variables = [];
        foreach (var maker in site.Node.Makers(site.Table).FindAll(maker => maker.Instruction.UsesVariable))
            variables.Add(Variables.Of(maker.Instruction));
        return variables;
    }
}
