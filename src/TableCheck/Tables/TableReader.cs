using System.Reflection.Metadata;
using TableCheck.Evaluation;
using TableCheck.Evaluation.Library;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Tables;

/// <summary>Turns the evaluator's values into tables. Each member is read once.</summary>
internal sealed class TableReader(Evaluator evaluator, TableReader? earlier = null)
{
    private static readonly Unknown NotAssigned = new("a value that it is never given: it is null");
    private static readonly Unknown OwnCollection = new("a collection type that TableCheck has no model of");
    private readonly Dictionary<Member, TableValue> tables = earlier is null ? [] : new(earlier.tables);

    public Evaluator Evaluator => evaluator;

    /// <summary>A run for questions about objects that have been built already.</summary>
    public Run Reader => field ??= new(evaluator);

    /// <summary>A reader that tries less hard, and keeps what this one has read so far.</summary>
    public TableReader With(Precision lower) => new(evaluator.With(lower), this);

    public TableValue Read(Member member)
    {
        if (tables.TryGetValue(member, out var known))
            return known;
        var run = new Run(evaluator);
        var length = TableShape.Of(member)?.Length;
        var value =
            member is FieldDef { Type.Definition.IsGenerated: true } && length is not null ? Null.Instance : evaluator.Read(run, member);
        if (value is Deferred lazy)
            value = LazyModels.ValueOf(run, lazy) is var made && run.Exceptions.Pending is { } thrown ? thrown : made;
        return tables[member] = length is { } rows && value is not Sequence ? new([new(rows)], null, value) : From(run, value);
    }

    /// <summary>The table that a value is.</summary>
    public TableValue Of(Value value) => From(new(evaluator), value);

    /// <summary>The table that a row of another table is.</summary>
    public TableValue Inner(Value row, TableShape shape)
    {
        Reader.Budget.Renew();
        return shape.Length is { } rows && row is not Sequence ? new([new(rows)], null, row) : From(Reader, row);
    }

    private static TableValue From(Run run, Value value)
    {
        List<Table> options = [];
        foreach (var option in Choice.Unwrapped(value))
        {
            if (
                Single(run, option, out var thrown) is not { } table
                || (options.Count > 0 && !options[0].Dimensions.SequenceEqual(table.Dimensions))
            )
                return new(
                    [],
                    option as Thrown
                        ?? thrown
                        ?? (option as Collection)?.WhyUnknown
                        ?? value.WhyUnknown
                        ?? option.WhyUnknown
                        ?? (option is Null or Struct ? NotAssigned : OwnCollection),
                    value
                );
            options.Add(table);
        }
        return new(options, null, Wrapper.Open(value));
    }

    private static Table? Single(Run run, Value value, out Thrown? thrown)
    {
        thrown = null;
        return value switch
        {
            Keyed keyed => keyed.Entries is { } entries ? new(keyed, entries) : null,
            Text { Value.Length: > Limits.Rows } text => new(
                run
                    .Sequences.Unreadable(Mutability.Immutable, TypeSig.Of(PrimitiveTypeCode.Char), text.Value.Length, Budget.TooManyRows)
                    .Whole!
            ),
            _ => run.Sequences.RowsOf(value, out thrown) is { } rows ? new(rows) : null,
        };
    }
}
