export { assist } from '../../solver/flow/threads.ts'
