using TableCheck.Evaluation.Library;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Prefilter;
using TableCheck.Tables;

namespace TableCheck.Reads;

/// <summary>
/// The members of an assembly that could be tables, in the order of its metadata, and then the local tables that reads lead to.
/// </summary>
internal sealed class Candidates
{
    private readonly AssemblyCode code;
    private readonly IPrefilter prefilter;
    private readonly MemberTables members;
    private readonly List<Candidate> others = [];
    private readonly Dictionary<Member, Candidate?> assignedLate = [];
    private readonly Dictionary<CodePoint, Candidate?> locals = [];
    private readonly HashSet<Member> partial = [];
    private readonly HashSet<Member> methodTables = [];

    public Candidates(AssemblyCode code, IPrefilter prefilter, List<Annotation> annotations)
    {
        (this.code, this.prefilter, members) = (code, prefilter, new(code));
        annotations.ForEach(AddAnnotated);
    }

    /// <summary>Every candidate, which means reading every type.</summary>
    public List<Candidate> All
    {
        get
        {
            members.ExamineAll();
            return InOrder();
        }
    }

    /// <summary>Those that an attribute, a read or the prefilter leads to. No other can have a finding.</summary>
    public List<Candidate> OfInterest()
    {
        foreach (var suspect in prefilter.Suspects())
            Of(suspect);
        return InOrder();
    }

    /// <summary>The table that a member is, or that a field holds or a getter gives.</summary>
    public Candidate? Of(Member member) => members.Of(member);

    /// <summary>Whether <c>[PartialTable]</c> exempts the local tables of the member that a method's code was written in.</summary>
    public bool IsExempt(MethodDef method) => partial.Count > 0 && partial.Contains(Holders.Of(code, method));

    /// <summary>Whether a method's code is part of one that is checked as a table, which answers for its local tables.</summary>
    public bool IsInMethodTable(MethodDef method) =>
        methodTables.Count > 0 && (methodTables.Contains(method) || methodTables.Contains(Holders.Of(code, method)));

    /// <summary>The table in a field that is no candidate itself, since it is set outside the initialiser.</summary>
    public Candidate? Holding(FieldDef field)
    {
        if (assignedLate.TryGetValue(field, out var known))
            return known;
        var property = field.Owner.Properties.Find(property => property.Name == CompilerNames.PropertyOf(field.Name));
        var table = MemberTables.ShapeOf(field) is { } shape
            ? new Candidate(property ?? (Member)field, shape) { Field = field, IsAssignedLate = true }
            : null;
        others.AddRange(table is null ? [] : [table]);
        return assignedLate[field] = table;
    }

    /// <param name="creation">The instruction that makes the collection.</param>
    /// <param name="exit">Where it is read, or leaves its method.</param>
    /// <param name="keeper">The field that it is stored in there, if any.</param>
    public Candidate? Local(Node creation, Operand exit, FieldDef? keeper)
    {
        if (locals.TryGetValue(creation.Point, out var known))
            return known;
        if (
            creation.DeclaredType() is not { } type
            || TableShape.OfCollection(type) is not { } shape
            || exit.Point.Method != creation.Method
            || IsInMethodTable(creation.Method)
            || (keeper is not null && CollectionTypes.CanGrow(type) && !IsOnlyRead(keeper))
        )
            return locals[creation.Point] = null;
        var table = new Candidate(Holders.Of(code, creation.Method), shape) { Local = new(creation.Point, exit), Field = null };
        table.Attributes.AddRange(IsExempt(creation.Method) ? ["PartialTable"] : []);
        others.Add(table);
        return locals[creation.Point] = table;
    }

    // A list or dictionary that a lambda captures may be filled after it was stored.
    private bool IsOnlyRead(FieldDef field) =>
        code
            .Usages.Of(field)
            .TrueForAll(usage =>
                usage.StoresField
                || (
                    code.FlowOf(usage.Method) is var flow
                    && Array.TrueForAll(flow.Uses(usage.At), use =>
                        flow.Code[use.At].IsCall
                        && Models.Cover(flow.Code.MethodAt(use.At))
                        && Effects.Of(flow.Code.MethodAt(use.At), use.Position) == Effect.Read
                    )
                )
            );

    private List<Candidate> InOrder() => [.. members.InOrder, .. others];

    private void AddAnnotated(Annotation annotation)
    {
        var member = annotation.Member;
        if (annotation.Name == "PartialTable" || annotation.IsOnMethodTable)
            partial.Add(member);
        if (annotation.IsOnMethodTable)
            methodTables.Add(member);
        var isForTable = annotation.Name is "TableFor" or "TableLength" or "SameLengthAs" or "PartialTable";
        if (Of(member) is null && isForTable && TableShape.WrongForm(member) is null && TableShape.Of(member) is { } shape)
            members.Add(new(member, shape));
        Of(member)?.Attributes.Add(annotation.Name);
    }
}
