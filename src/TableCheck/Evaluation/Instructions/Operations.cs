using System.Reflection.Metadata;
using TableCheck.Evaluation.Calls;
using TableCheck.Evaluation.Initialisation;
using TableCheck.Evaluation.Memory;
using TableCheck.Evaluation.Values;
using TableCheck.IL;
using TableCheck.Metadata;
using static System.Reflection.Metadata.ILOpCode;
using Box = TableCheck.Evaluation.Values.Box;

namespace TableCheck.Evaluation.Instructions;

/// <summary>The instructions that neither branch nor call: each takes its operands and pushes a value or stores one.</summary>
internal static class Operations
{
    /// <summary>Gives the exception, if the instruction is sure to throw one.</summary>
    public static Thrown? Execute(Run run, Frame frame, in Instruction instruction)
    {
        if (instruction.Op == Calli)
        {
            var flow = run.Evaluator.Code.FlowOf(frame.Code.Method);
            var result = Unfollowed(run, frame.Pop(flow.OperandCount(frame.At)), "a call through a function pointer");
            if (flow.ResultCount(frame.At) > 0)
                frame.Push(result);
            return null;
        }
        var operands = frame.Take(OpCodeTable.Pops(instruction.Op));
        if (OpCodeTable.Pushes(instruction.Op) == 0)
            return Store(run, frame, instruction, operands);
        var produced = Produce(run, frame, instruction, operands);
        var thrown = produced as Thrown;
        frame.Push(thrown?.Bare ?? produced);
        return thrown;
    }

    private static Value Produce(Run run, Frame frame, in Instruction instruction, in Operands operands) =>
        instruction.Op switch
        {
            Ldnull => Null.Instance,
            Ldc_i8 => Number.Of(frame.Code.ConstantAt(frame.At), true),
            Ldc_r4 => new Real(BitConverter.ToSingle(BitConverter.GetBytes(instruction.Operand), 0), true),
            Ldc_r8 => new Real(BitConverter.Int64BitsToDouble(frame.Code.ConstantAt(frame.At)), false),
            Ldstr => new Text(frame.Code.Method.Image.StringOf(instruction.Operand)),
            Ldtoken => TokenOf(frame, frame.Code.Method.Image.MemberOf(instruction.Operand)),
            Ldftn => new Token(frame.MethodOperand()),
            Ldvirtftn => Overrides.Resolve(frame.MethodOperand(), operands[0]) is { } method
                ? new Token(method)
                : new Unknown($"'{frame.MethodOperand().ShortName}'"),
            Sizeof => Arithmetic.SizeOf(frame.TypeOperand()),
            Ldarga or Ldloca => new Address(frame, frame.SlotOf(instruction)),
            Neg or Not => Arithmetic.Unary(instruction.Op, operands[0]),
            Ckfinite or Castclass => operands[0],
            Isinst => Casts.Test(operands[0], frame.TypeOperand()),
            ILOpCode.Box => Casts.Box(run, operands[0], frame.TypeOperand()),
            Unbox_any => Casts.Unbox(operands[0], frame.TypeOperand()),
            Unbox => operands[0] is Box box ? new Address(box, 0) : Arithmetic.Unfollowed(operands[0], operands[0]),
            Ldfld => run.Memory.Field(operands[0], frame.FieldOperand()),
            Ldflda => run.Memory.FieldAddress(operands[0], frame.FieldOperand()),
            Ldsfld => run.Memory.Load(run.Evaluator.Statics.AddressOf(run, frame.FieldOperand())),
            Ldsflda => run.Evaluator.Statics.AddressOf(run, frame.FieldOperand()),
            Newarr => run.Sequences.NewArray(frame.TypeOperand(), operands[0]),
            Ldlen => run.Sequences.LengthOf(operands[0]),
            Ldelema => run.Sequences.AddressOf(operands[0], operands[1]),
            _ when instruction.LoadsElement => Conversions.Loaded(instruction.Op, run.Sequences.Read(operands[0], operands[1])),
            _ when instruction.LoadsIndirect => Conversions.Loaded(instruction.Op, run.Memory.Load(operands[0])),
            _ when instruction.IsConversion => Conversions.Convert(instruction.Op, operands[0]),
            _ => Unfollowed(run, operands.ToArray(), "unsafe code"),
        };

    private static Thrown? Store(Run run, Frame frame, in Instruction instruction, in Operands operands)
    {
        if (instruction.StoresElement)
            return run.Sequences.Write(operands[0], operands[1], operands[2]);
        if (instruction.Op == Stfld)
            return run.Memory.Store(run.Memory.FieldAddress(operands[0], frame.FieldOperand()), operands[1]);
        if (instruction.StoresIndirect)
            run.Memory.Store(operands[0], operands[1]);
        else if (instruction.Op == Stsfld)
            Statics.Store(run, frame.FieldOperand(), operands[0]);
        else if (instruction.Op == Initobj)
            run.Memory.Store(operands[0], Constants.Default(frame.TypeOperand()));
        else if (instruction.Op == Cpobj)
            run.Memory.Store(operands[0], run.Memory.Load(operands[1]));
        else if (instruction.Op == Constrained)
            frame.Constraint = frame.TypeOperand();
        else if (instruction.Op is Cpblk or Initblk)
            Unfollowed(run, [operands[0]], "unsafe code");
        return null;
    }

    private static Token TokenOf(Frame frame, object named) => new(named is TypeSig type ? frame.Resolve(type) : named);

    private static Unknown Unfollowed(Run run, Value[] operands, string what)
    {
        var why = new Unknown(what);
        foreach (var operand in operands)
            run.Escapes.Escape(operand, why);
        return why.Holding(operands);
    }
}
