using TableCheck.Metadata;

namespace TableCheck.Evaluation.Values;

/// <summary>A <c>Where</c> or a <c>Select</c>.</summary>
/// <param name="Function">Its lambda.</param>
/// <param name="Filters">Which of the two it is.</param>
internal sealed record Stage(Value Function, bool Filters);

/// <summary>A query as a source and the stages that each of its rows goes through, one row at a time.</summary>
/// <param name="Source">What the first stage reads.</param>
/// <param name="Stages">In the order in which they are applied.</param>
/// <param name="Element">The type of the rows that the last gives.</param>
internal sealed record Pipeline(Value Source, List<Stage> Stages, TypeSig Element)
{
    /// <param name="query">The query.</param>
    /// <param name="element">The type of its rows.</param>
    /// <param name="unsorted">Leave out its orderings.</param>
    public static Pipeline Of(Value query, TypeSig element, bool unsorted = false)
    {
        List<Stage> stages = [];
        for (; query is Query inner && (inner.Stage is not null || (unsorted && inner.Sorts)); query = inner.Inputs[0])
            stages.InsertRange(0, inner.Stage is { } stage ? [stage] : []);
        return new(query, stages, element);
    }
}
