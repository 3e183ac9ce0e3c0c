using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>
/// Hands out the rows of a query one at a time, to a consumer that changes things in between. A lambda may read what the consumer writes,
/// as in <c>list.AddRange(words.Where(word => !list.Contains(word)))</c>.
/// </summary>
internal static class Streams
{
    public static readonly Unknown Feedback = new("a query that reads what its consumer writes");

    /// <summary>What the stages make of one row; null if a filter drops it. False if it is not known whether one does.</summary>
    public static bool Pass(Run run, Pipeline pipeline, Value given, out Value? row)
    {
        row = given;
        foreach (var stage in pipeline.Stages)
        {
            var result = Call.Apply(run, stage.Function, row);
            if (stage.Filters && result is not (Number or Thrown))
            {
                row = result.WhyUnknown ?? Feedback;
                return false;
            }
            row =
                !stage.Filters || result is Thrown ? result
                : ((Number)result).Bits != 0 ? row
                : null;
            if (row is null or Thrown)
                break;
        }
        return true;
    }

    /// <summary>Gives each row of a query to a consumer. Null if the rows are not known, or if the consumer gives null.</summary>
    public static Value? Feed(Call call, Query query, Func<Value, Value?> consume)
    {
        var pipeline = Pipeline.Of(query, TypeSig.Object);
        if (call.RowsOf(pipeline.Source) is not { } rows || !call.Sequences.CanVisit(rows))
            return null;
        foreach (var given in call.Sequences.ContentsOf(rows).ToList())
        {
            if (!Pass(call.Run, pipeline, given, out var row))
            {
                query.Failure = row!.WhyUnknown;
                return null;
            }
            if (row is not null && (row as Thrown ?? consume(row)) is (null or Thrown) and var failed)
                return failed;
        }
        if (!HasChanged(call.Run, pipeline.Source, rows))
            return Call.Done;
        query.Failure = Feedback;
        return null;
    }

    /// <summary>The rows of any other operator are worked out at the start. This tells whether they would be others by the end.</summary>
    public static bool HasChanged(Run run, Value source, Window before)
    {
        if (source is not Query { Buffers: false } query || !Queries.Inputs(query).Exists(input => input is Function))
            return false;
        return run.Sequences.LazyRowsOf(query) is not { } after
            || after.Length != before.Length
            || run.Sequences.ContentsOf(before).Zip(run.Sequences.ContentsOf(after), Comparisons.AreEqual).Contains(false);
    }

    /// <summary>The rows of a sorted query in some order; null if it is not sorted, or they are not known.</summary>
    public static List<Value>? Unsorted(Call call, Value source)
    {
        var pipeline = Pipeline.Of(source, TypeSig.Object, unsorted: true);
        if (
            pipeline.Source == Pipeline.Of(source, TypeSig.Object).Source
            || call.RowsOf(pipeline.Source) is not { } rows
            || !call.Sequences.CanVisit(rows)
        )
            return null;
        List<Value> passed = [];
        var isKnown = Queries.Purely(
            call.Run,
            [.. pipeline.Stages.Select(stage => stage.Function)],
            () =>
            {
                foreach (var given in call.Sequences.ContentsOf(rows).ToList())
                {
                    if (!Pass(call.Run, pipeline, given, out var row))
                        return null;
                    passed.AddRange(row is null ? [] : [row]);
                }
                return Call.Done;
            },
            _ => null
        );
        return isKnown is null ? null : passed;
    }
}
