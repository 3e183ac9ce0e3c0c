using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using TableCheck.Code;
using TableCheck.Evaluation.Library;
using TableCheck.Metadata;
using TableCheck.Tables;

namespace TableCheck.Reads;

/// <summary>The members of an assembly that could be tables, in the order of its metadata, and then the local tables that reads lead to.</summary>
internal sealed class Candidates
{
    private const string Generated = "System.Runtime.CompilerServices.CompilerGeneratedAttribute";
    private readonly AssemblyCode code;
    private readonly HashSet<Member> examined = [];
    private readonly List<Candidate> declared = [];
    private readonly List<Candidate> others = [];
    private readonly Dictionary<Member, Candidate> byMember = [];
    private readonly Dictionary<Member, Candidate?> assignedLate = [];
    private readonly Dictionary<CodePoint, Candidate?> locals = [];
    private readonly HashSet<Member> partial = [];
    private readonly HashSet<Member> methodTables = [];

    public Candidates(AssemblyCode code, List<Annotation> annotations)
    {
        this.code = code;
        annotations.ForEach(AddAnnotated);
    }

    /// <summary>Every candidate, which means reading every type.</summary>
    public List<Candidate> All
    {
        get
        {
            foreach (var type in code.Image.Types.Where(MayHaveTables))
            {
                type.Fields.ForEach(Examine);
                type.Properties.ForEach(Examine);
                type.Methods.ForEach(Examine);
            }
            return InOrder();
        }
    }

    /// <summary>Those that an attribute, a read or the scan leads to. No other can have a finding.</summary>
    public List<Candidate> OfInterest()
    {
        if (code.Scan.PassesAll)
            return All;
        foreach (var suspect in code.Scan.Suspects())
            Of(suspect);
        return InOrder();
    }

    /// <summary>The table that a member is, or that a field holds or a getter gives.</summary>
    public Candidate? Of(Member member)
    {
        if (MayHaveTables(member.Owner))
            Examine(member);
        return byMember.GetValueOrDefault(member);
    }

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
        var table = ShapeOf(field) is { } shape ? new Candidate(property ?? (Member)field, shape) { Field = field, IsAssignedLate = true } : null;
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
        if (creation.DeclaredType() is not { } type || TableShape.OfCollection(type) is not { } shape || exit.Point.Method != creation.Method
            || IsInMethodTable(creation.Method) || (keeper is not null && CollectionTypes.CanGrow(type) && !IsOnlyRead(keeper)))
            return locals[creation.Point] = null;
        var table = new Candidate(Holders.Of(code, creation.Method), shape) { Local = new(creation.Point, exit), Field = null };
        table.Attributes.AddRange(IsExempt(creation.Method) ? ["PartialTable"] : []);
        others.Add(table);
        return locals[creation.Point] = table;
    }

    private static TableShape? ShapeOf(Member member) =>
        member.Type.Definition is null ? TableShape.OfCollection(member.Type) : TableShape.Of(member);

    // Visual Basic's backing fields have ordinary names.
    private static bool IsHidden(FieldDef field) => CompilerNames.IsGenerated(field.Name)
        || (field.Name.StartsWith('_') && field.Image.Reader.HasAttribute(field.Attributes, Generated, out _));

    // A list or dictionary that a lambda captures may be filled after it was stored.
    private bool IsOnlyRead(FieldDef field) => code.Usages.Of(field).TrueForAll(usage => usage.StoresField
        || (code.FlowOf(usage.Method) is var flow && Array.TrueForAll(flow.Uses(usage.At), use =>
            flow.Code[use.At].IsCall && Models.Cover(flow.Code.MethodAt(use.At)) && Effects.Of(flow.Code.MethodAt(use.At), use.Position) == Effect.Read)));

    private static bool MayHaveTables(TypeDef type) => !type.IsGenerated && !type.IsEnum;

    // Fields come before properties, and those before methods.
    private static int RankOf(Member member) => member switch
    {
        FieldDef field => field.Token,
        PropertyDef property => MetadataTokens.GetToken(property.Handle),
        _ => ((MethodDef)member).Token | (1 << 30),
    };

    private List<Candidate> InOrder() =>
        [.. declared.OrderBy(candidate => candidate.Member.Owner.Token).ThenBy(candidate => RankOf(candidate.Member)), .. others];

    private void Examine(Member member)
    {
        if (member is MethodDef { IsStatic: false, IsSpecial: false } or TypeAsMember || examined.Contains(member))
            return;
        var shape = ShapeOf(member);
        var property = shape is not null && member is PropertyDef own && IsGettable(own) ? own : null;
        var behind = property is null ? null : FieldBehind(property.Getter!);

        // A field brings its properties with it, in their order, whichever was asked for first.
        if (behind?.Owner == member.Owner)
            Examine(behind);
        if (!examined.Add(member) || shape is null)
            return;
        if (property is not null)
            AddProperty(property, shape, behind);
        else if (member is FieldDef field)
            AddField(field, shape);
        else if (member is MethodDef { IsSpecial: false } method)
            AddMethod(method, shape);
        else if (member.Owner.PropertyGotBy(member) is { } got)
            Examine(got);
    }

    private void Add(Candidate candidate)
    {
        declared.Add(byMember[candidate.Member] = candidate);
        if (candidate.Member is PropertyDef { Getter: { } getter })
            byMember[getter] = candidate;
        if (candidate.Field is { } field && !byMember.ContainsKey(field))
            byMember[field] = candidate;
    }

    private void AddField(FieldDef field, TableShape shape)
    {
        var isText = field.Type.IsScalar;
        if (field.IsConstant || (isText && !(field.IsStatic && field.IsReadOnly)))
            return;
        if (!IsHidden(field) && (field.IsStatic || IsOnlyConstructed(field)))
            Add(new(field, shape));

        // Its aliases, or the property that it is the backing field of.
        code.Usages.AccessorsLoading(field).ForEach(Examine);
    }

    private void AddProperty(PropertyDef property, TableShape shape, FieldDef? field)
    {
        if (field is not null && byMember.TryGetValue(field, out var held))
            (byMember[property] = byMember[property.Getter!] = held).Aliases.Add(property);
        else if (property.IsStatic || (field is null ? IsSelfContained(property.Getter!) : IsAutomatic(property, field)))
            Add(new(property, shape) { Field = field });
    }

    private void AddMethod(MethodDef method, TableShape shape)
    {
        if (method is { IsStatic: true, IsGeneric: false, HasBody: true, Signature.Parameters: [], Type.IsScalar: false }
            && !CompilerNames.IsGenerated(method.Name))
            Add(new(method, shape));
    }

    private void AddAnnotated(Annotation annotation)
    {
        var member = annotation.Member;
        if (annotation.Name == "PartialTable" || annotation.IsOnMethodTable)
            partial.Add(member);
        if (annotation.IsOnMethodTable)
            methodTables.Add(member);
        var isForTable = annotation.Name is "TableFor" or "TableLength" or "SameLengthAs" or "PartialTable";
        if (Of(member) is null && isForTable && TableShape.WrongForm(member) is null && TableShape.Of(member) is { } shape)
            Add(new(member, shape));
        byMember.GetValueOrDefault(member)?.Attributes.Add(annotation.Name);
    }

    // An extension property is declared apart from its getter.
    private static bool IsGettable(PropertyDef property) =>
        !property.Type.IsScalar && TableShape.WrongForm(property) is null && property.Owner.PropertyGotBy(property.Getter!) == property;

    private static bool IsAutomatic(PropertyDef property, FieldDef field) =>
        IsHidden(field) && (field.IsReadOnly || property.Setter is not null);

    private bool IsOnlyConstructed(FieldDef field) =>
        code.Usages.BesidesLoads(field).TrueForAll(usage => !usage.StoresField || usage.Method.IsConstructor);

    // An instance getter that uses nothing of its object.
    private bool IsSelfContained(MethodDef getter)
    {
        var body = code.Of(getter);
        return !getter.CanBeOverridden && !body.Any(at => body[at].Op == ILOpCode.Ldarg);
    }

    private FieldDef? FieldBehind(MethodDef getter)
    {
        var body = code.Of(getter);
        FieldDef? field = null;
        for (var at = 0; at < body.Exit; at++)
        {
            if (body[at].LoadsField && field is null)
                field = body.FieldAt(at).Definition;
            else if (!PassesOn(body, at))
                return null;
        }
        return getter.CanBeOverridden ? null : field;
    }

    private static bool PassesOn(MethodCode body, int at) => body[at].IsCall
        ? body.MethodAt(at).Name is "op_Implicit" or "AsSpan"
        : body[at].Op is ILOpCode.Nop or ILOpCode.Ldarg or ILOpCode.Stloc or ILOpCode.Ldloc or ILOpCode.Br or ILOpCode.Ret;
}
