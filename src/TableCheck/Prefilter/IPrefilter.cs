using TableCheck.IL;
using TableCheck.Metadata;

namespace TableCheck.Prefilter;

/// <summary>What an instruction may be, which makes it worth a closer look.</summary>
internal enum Concern
{
    /// <summary>A read whose index comes from an enum: <c>rows[(int)kind]</c>.</summary>
    EnumIndex,

    /// <summary>A read past the end, by a constant or by a counter with a constant bound: <c>rows[7]</c>.</summary>
    IndexPastTheEnd,

    /// <summary>A use of one enum's value as another's: <c>Draw((Colour)kind)</c>.</summary>
    Cast,

    /// <summary>The creation of a dictionary whose initialiser repeats a constant key.</summary>
    RepeatedKey,
}

/// <summary>What may be true of the collection that a field holds or a method gives.</summary>
/// <param name="LeastRows">It has at least so many rows.</param>
/// <param name="MayBeUnfinished">It may be an array of which some rows are assigned one by one, and the last never.</param>
/// <param name="MayRepeatKey">It may be given a key twice.</param>
internal sealed record CollectionFacts(int LeastRows, bool MayBeUnfinished, bool MayRepeatKey);

/// <summary>
/// Says where in an assembly no finding can come from, so that later stages decode and evaluate only the rest.
/// It decides nothing: an implementation that answers "maybe" to every question gives the same findings, more slowly.
/// The tests have one, and compare it with <see cref="AssemblyScan"/>.
/// </summary>
internal interface IPrefilter
{
    /// <summary>The instructions that may be of this concern, in the order of the assembly.</summary>
    List<CodePoint> Instructions(Concern concern);

    /// <summary>The fields and methods whose collections may have a finding although no read leads to them.</summary>
    List<Member> Suspects();

    CollectionFacts FactsOf(Member table);

    /// <summary>Whether the integer that a field holds, or that a method gives, may have been made from an enum.</summary>
    bool MayComeFromEnum(Member member);

    /// <summary>The calls of a method that may give such an integer to one of its parameters, in the order of the assembly.</summary>
    List<Usage> CallsPassingEnum(MethodDef method, int position);
}
