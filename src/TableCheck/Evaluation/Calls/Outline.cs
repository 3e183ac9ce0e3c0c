using System.Reflection.Metadata;
using TableCheck.Code;
using TableCheck.Evaluation.Changes;
using TableCheck.Evaluation.Library;
using TableCheck.Evaluation.Memory;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Calls;

/// <summary>
/// What an evaluator of <see cref="Precision.Outline"/> leaves out. Most of an initialiser's work makes the objects in its rows, or sets
/// other fields, and has no bearing on how many rows a table has. An outline follows only the calls that may have one.
/// <para>
/// Whatever is left out gives <see cref="LeftOut"/>, whose taint passes to every unknown that comes of it. So an outline's answer is
/// either the full answer, or says that it is not. No finding is ever made from one: it only spares the full evaluation.
/// </para>
/// </summary>
internal sealed class Outline(AssemblyCode code, Initialisers initialisers)
{
    public static readonly Unknown LeftOut = new Unknown("code that an outline leaves out").With(Taint.LeftOut);

    private const int LongestGetter = 8;

    private readonly Dictionary<MethodDef, HashSet<TypeDef>> staticOwners = [];
    private readonly Dictionary<MethodDef, HashSet<TypeDef>> instanceOwners = [];

    /// <summary>Whether the full evaluation may know more about a value, or about a key that is made of several.</summary>
    public static bool IsPartial(Value? value) =>
        value is Thrown || ((value?.Taint ?? Taint.None) & Taint.LeftOut) != 0 || (value is Struct or Box && value.Parts.Any(IsPartial));

    /// <param name="caller">The method that is at the call.</param>
    /// <param name="callee">A method of the assembly.</param>
    /// <param name="arguments">For a constructor, with or without its object.</param>
    /// <param name="subject">The object, or the static fields, that are being initialised.</param>
    public bool Follows(Frame caller, MethodRef callee, Value[] arguments, Instance? subject)
    {
        var method = callee.Definition!;
        if (method.Owner.IsGenerated || (subject is not null && IsHelperOf(subject, method)))
            return true;
        if (method.IsConstructor)
            return method.Owner.Facts.IsValueType ? !MakesRow(caller) : arguments is [Instance, ..] && caller.Code[caller.At].Op != ILOpCode.Newobj;
        return Array.Exists(arguments, IsTable) || (callee.ReturnsValue && (MayShapeTable(callee.Return) || IsPlainGetter(method)) && !MakesRow(caller));
    }

    /// <summary>Whether the static field that a method loads is worth running another type's initialiser for.</summary>
    public bool Needs(Frame reader, FieldRef field) => MayShapeTable(field.Type) && !MakesRow(reader);

    private static bool IsTable(Value value) => value is Collection or Window or Wrapper or Address;

    private static bool MayShapeTable(TypeSig type) =>
        type.Kind != TypeKind.Named || type.IsValueType == true || type.Primitive == PrimitiveTypeCode.String || CollectionTypes.Includes(type);

    // It costs no more than leaving it out, and what comes of an unknown object's field is then known to be unknown.
    private bool IsPlainGetter(MethodDef method) => method is { IsSpecial: true, IsStatic: false } && code.Of(method).Exit <= LongestGetter;

    // The instruction's result is only stored as a row, as a key that cannot be compared or as an object's text, or goes into a new object.
    private bool MakesRow(Frame frame) => MakesRow(code.FlowOf(frame.Code.Method), frame.At);

    private static bool MakesRow(ValueFlow flow, int at) => flow.ResultCount(at) > 0 && flow.Uses(at) is [var use] && flow.Code[use.At] switch
    {
        { StoresElement: true } => use.Position == 2,
        { Op: ILOpCode.Stfld } => use.Position == 1 && flow.Code.FieldAt(use.At).Type.Primitive == PrimitiveTypeCode.String,
        { IsCall: true } => use.Position > 0 && flow.Code.MethodAt(use.At) is { Name: "Add" or "TryAdd" or "set_Item", Definition: null } add
            && (use.Position == add.ArgumentCount - 1 || !KeyIdentities.MayBeKnown(add.ArgumentType(use.Position))),
        { Op: ILOpCode.Newobj } => flow.Code.MethodAt(use.At).Definition is { Owner.Facts.IsValueType: false } || (use.At > at && MakesRow(flow, use.At)),
        _ => false,
    };

    // It uses the fields, or leads to a method that does, and only an initialiser calls it.
    // What any other method does to a field counts as a later change, whether or not it is followed.
    private bool IsHelperOf(Instance subject, MethodDef method)
    {
        if (!IsHelper(method, subject.HoldsStatics))
            return false;
        var known = subject.HoldsStatics ? staticOwners : instanceOwners;
        var owners = known.GetValueOrDefault(method) ?? (known[method] = OwnersOfFieldsUsedBy(method, subject.HoldsStatics));
        return subject.HoldsStatics ? owners.Contains(subject.Type.Definition!) : TypeDef.Lineage(subject.Type).Any(type => owners.Contains(type.Definition!));
    }

    private bool IsHelper(MethodDef method, bool ofStatics) =>
        !(method.IsConstructor && method.IsStatic == ofStatics) && method.HasBody && initialisers.InitialisersOf(method, ofStatics) is not null;

    private HashSet<TypeDef> OwnersOfFieldsUsedBy(MethodDef helper, bool ofStatics)
    {
        HashSet<TypeDef> owners = [];
        HashSet<MethodDef> seen = [helper];
        for (List<MethodDef> pending = [helper]; pending.Count > 0;)
        {
            var body = code.Of(pending.Pop());
            for (var at = 0; at < body.Exit; at++)
            {
                var member = body[at].UsesField || body[at].UsesMethod ? code.DefinitionOf(body[at].Operand) : null;
                if (member is FieldDef field && field.IsStatic == ofStatics)
                    owners.Add(field.Owner);
                else if (member is MethodDef callee && seen.Add(callee) && IsHelper(callee, ofStatics))
                    pending.Add(callee);
            }
        }
        return owners;
    }
}
