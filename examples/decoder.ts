import { decoder, encoder } from "lollipop-hdl/lib";

export const encode = encoder(3);

/** Three address bits become one of eight word lines. */
export default decoder(3);
