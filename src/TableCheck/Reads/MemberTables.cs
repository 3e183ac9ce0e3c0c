using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Tables;

namespace TableCheck.Reads;

/// <summary>Decides which fields, properties and methods are tables. A member is examined when it is first asked about.</summary>
internal sealed class MemberTables(AssemblyCode code)
{
    private readonly HashSet<Member> examined = [];
    private readonly List<Candidate> declared = [];
    private readonly Dictionary<Member, Candidate> byMember = [];

    /// <summary>Those that have been found so far, in the order of the metadata.</summary>
    public IEnumerable<Candidate> InOrder =>
        declared.OrderBy(candidate => candidate.Member.Owner.Token).ThenBy(candidate => RankOf(candidate.Member));

    public static TableShape? ShapeOf(Member member) =>
        member.Type.Definition is null ? TableShape.OfCollection(member.Type) : TableShape.Of(member);

    /// <summary>The table that a member is, or that a field holds or a getter gives.</summary>
    public Candidate? Of(Member member)
    {
        if (MayHaveTables(member.Owner))
            Examine(member);
        return byMember.GetValueOrDefault(member);
    }

    public void ExamineAll()
    {
        foreach (var type in code.Image.Types.Where(MayHaveTables))
        {
            type.Fields.ForEach(Examine);
            type.Properties.ForEach(Examine);
            type.Methods.ForEach(Examine);
        }
    }

    public void Add(Candidate candidate)
    {
        declared.Add(byMember[candidate.Member] = candidate);
        if (candidate.Member is PropertyDef { Getter: { } getter })
            byMember[getter] = candidate;
        if (candidate.Field is { } field && !byMember.ContainsKey(field))
            byMember[field] = candidate;
    }

    private static bool MayHaveTables(TypeDef type) => !type.IsGenerated && !type.IsEnum;

    // Fields come before properties, and those before methods.
    private static int RankOf(Member member) =>
        member switch
        {
            FieldDef field => field.Token,
            PropertyDef property => MetadataTokens.GetToken(property.Handle),
            _ => ((MethodDef)member).Token | (1 << 30),
        };

    // Visual Basic's backing fields have ordinary names.
    private static bool IsHidden(FieldDef field) =>
        CompilerNames.IsGenerated(field.Name) || (field.Name.StartsWith('_') && field.Image.Reader.IsMarkedGenerated(field.Attributes));

    // An extension property is declared apart from its getter.
    private static bool IsGettable(PropertyDef property) =>
        !property.Type.IsScalar && TableShape.WrongForm(property) is null && property.Owner.PropertyGotBy(property.Getter!) == property;

    private static bool IsAutomatic(PropertyDef property, FieldDef field) =>
        IsHidden(field) && (field.IsReadOnly || property.Setter is not null);

    private static bool PassesOn(MethodCode body, int at) =>
        body[at].IsCall
            ? body.MethodAt(at) is { Name: "op_Implicit" or "AsSpan" } or { Name: "get_Value", Owner.Name: CollectionTypes.Lazy }
            : body[at].Op is ILOpCode.Nop or ILOpCode.Ldarg or ILOpCode.Stloc or ILOpCode.Ldloc or ILOpCode.Br or ILOpCode.Ret;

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

    private void AddField(FieldDef field, TableShape shape)
    {
        var isText = field.Type.IsScalar;
        if (field.IsConstant || (isText && !(field.IsStatic && field.IsReadOnly)))
            return;
        if (!IsHidden(field) && (field.IsStatic || IsOnlyConstructed(field)))
            Add(new(field, shape));

        // Its aliases, or the property that it is the backing field of.
        foreach (var load in code.Usages.Of(field).FindAll(usage => usage is { LoadsField: true, Method.IsSpecial: true }))
        {
            if (load.Method.Owner == field.Owner)
                Examine(load.Method);
        }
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
        if (
            method is { IsStatic: true, IsGeneric: false, HasBody: true, Signature.Parameters: [], Type.IsScalar: false }
            && !CompilerNames.IsGenerated(method.Name)
        )
            Add(new(method, shape));
    }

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
}
